// What the engine needs of Prolog, which it calls its host. The layers below swipl/ know Prolog only through this
// interface, and swipl/bridge.h implements it. Any of the functions may throw, when Prolog has raised an exception.
#pragma once

#include "store/objects.h"
#include "terms/arithmetic.h"
#include "terms/hasher.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include <boost/container/small_vector.hpp>

namespace chrx {

enum class TypeTest : std::uint8_t { Var, Nonvar, Atom, Number, Atomic, Compound, Callable, Integer, Float, Ground };

using Values = boost::container::small_vector<Value, 8>;

// The atoms and functors that the engine's builtins make and recognise.
struct Vocabulary {
    Value nil;
    Functor cell;                // of a list
    Functor pair;                // -/2
    Functor attribute;           // att/3, which put_attr/3 changes in place
    Functor qualified;           // :/2
    std::array<Value, 3> orders; // <, = and >
};

// The values of flag chrx_native_predicates.
enum class Translating : std::uint8_t { Never, WhenHot, AtOnce };

class Host {
public:
    explicit Host(const Vocabulary& words) : words(words) {}
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    virtual ~Host() = default;

    const Vocabulary& words;

    // A rough measure of what crossing to Prolog's terms has cost so far, in the units of vm/ledger.h.
    std::int64_t work = 0;

    // No variable on Prolog's heap is bound, unbound or given an attribute within one moment.
    [[nodiscard]] std::uint64_t moment() const { return moment_; }

    // While a choice is open, the host notes what it changes in Prolog's old terms. The first of these takes back the
    // changes since a choice was made. The second is called after a cut, when no choice may need some of the notes.
    void undo_since(Time choice) {
        if (noting_since_ > choice) {
            undo_noted(choice);
        }
    }
    void forget_cut_choices() {
        if (noting_since_ != 0) {
            merge_noted();
        }
    }

    virtual Functor functor(Atom name, std::size_t arity) = 0;
    virtual Atom name(Functor functor) = 0;

    // What a Prolog variable is now. That is the handle itself while it is unbound and unwatched.
    virtual Value current(Handle& variable) = 0;
    // The same, but an unbound and unwatched variable gets a new handle.
    virtual Value take_again(Handle& variable) = 0;
    virtual Value argument(Handle& compound, std::size_t position) = 0;
    // Reads all the arguments, except those that have a bit in `unused`. The highest bit counts for all later ones.
    virtual void read_arguments(Handle& compound, std::int64_t unused, Value* arguments) = 0;
    virtual void hash(Handle& term, Hasher& hasher) = 0;
    virtual bool has_type(Value term, TypeTest type) = 0;
    virtual void add_variables(Handle& compound, Values& variables) = 0;
    // Nothing unless it is a list that ends in [].
    virtual std::optional<std::size_t> length(Handle& list) = 0;

    // Looks for an immediate among the first few elements, as long as those are immediates too; otherwise no answer.
    // Adds those before it to `before`. Sets `tail`, unless that is null, to what follows it.
    virtual std::optional<bool> search(Handle& list, Value wanted, Values& before, Value* tail) = 0;

    // Moves a native compound to Prolog's heap.
    virtual Handle& share(Structure& structure) = 0;
    virtual Value instantiate(Literal literal) = 0;
    // Keeps a copy of any term, as findall/3 does, for as long as the engine holds the atom.
    virtual Atom stash(Value term) = 0;
    virtual Value unstash(Atom copy) = 0;

    // Makes Prolog report the binding of this variable, under its name in the store.
    virtual void attach(Handle& variable, Time name) = 0;
    // Undoes that, and gives a new handle on the variable.
    virtual Value detach(Handle& variable) = 0;

    // Both of these make a native variable known to Prolog. The second moves the variable to the end of the standard
    // order, unless it has attributes.
    virtual bool is_attributed(Value variable) = 0;
    virtual void move_to_top(Handle& variable) = 0;

    virtual int compare(Value left, Value right) = 0;
    // Whether the engine's attribute is the only one on the variable.
    virtual bool is_alone(Handle& variable) = 0;

    // These two bind a variable and run no hook. The first takes a variable that is alone, whose constraints the caller
    // wakes. The second gives no answer if the variable has attributes.
    virtual bool bind_alone(Handle& variable, Value value) = 0;
    virtual std::optional<bool> bind_plain(Value variable, Value value) = 0;

    bool checks_occurs() { return may_check_occurs_ && read_occurs_check(); }

    virtual Value evaluate(const Expression& expression, const Value* frame) = 0;
    // The expression's functor is a comparison.
    virtual bool test(const Expression& comparison, const Value* frame) = 0;

    // Calls a deterministic builtin that has no effects. An argument that is nothing is an output, and gets its value.
    virtual bool call_pure(Functor builtin, std::span<Value> arguments) = 0;

    virtual Translating translating() = 0;

    // Warns that this argument, counted from 0, of a constraint of the program was not ground.
    virtual void report_broken_mode(Atom program, Functor constraint, std::uint32_t position) = 0;

protected:
    virtual bool read_occurs_check() = 0;
    virtual void undo_noted(Time choice) = 0;
    virtual void merge_noted() = 0;

    Time noting_since_ = 0;        // when the newest notes were begun; 0 if there are none
    bool may_check_occurs_ = true; // false once the flag has been seen to be off
    std::uint64_t moment_ = 1;
};

} // namespace chrx
