// What the engine needs of Prolog, which it calls its host. The layers below swipl/ know Prolog only through this
// interface, and swipl/bridge.h implements it. Any of the functions may throw, when Prolog has raised an exception.
#pragma once

#include "store/objects.h"
#include "terms/arithmetic.h"
#include "terms/hasher.h"

#include <cstddef>
#include <cstdint>
#include <optional>

#include <boost/container/small_vector.hpp>

namespace chrx {

enum class TypeTest : std::uint8_t { Var, Nonvar, Atom, Number, Atomic, Compound, Callable, Integer, Float, Ground };

// A term of the plan that has no native form, such as a string.
enum class Literal : std::uintptr_t {};

using Values = boost::container::small_vector<Value, 8>;

class Host {
public:
    enum class Unified : std::uint8_t { No, Yes, HooksPending };

    Host() = default;
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    virtual ~Host() = default;

    // What a Prolog variable is now. That is the handle itself while it is unbound and unwatched.
    virtual Value current(Handle& variable) = 0;
    // The same, but an unbound and unwatched variable gets a new handle.
    virtual Value take_again(Handle& variable) = 0;
    virtual Value argument(Handle& compound, std::size_t position) = 0;
    virtual void hash(Handle& term, Hasher& hasher) = 0;
    virtual bool has_type(Value term, TypeTest type) = 0;
    virtual void add_variables(Handle& compound, Values& variables) = 0;
    // Looks for an immediate among the first few elements, as long as those are immediates too; otherwise no answer.
    // Adds those before it to `before`. Sets `tail`, unless that is null, to what follows it.
    virtual std::optional<bool> search(Handle& list, Value wanted, Values& before, Value* tail) = 0;

    // Moves a native compound to Prolog's heap.
    virtual Handle& share(Structure& structure) = 0;
    virtual Value instantiate(Literal literal) = 0;
    // Makes Prolog report the binding of this variable, under its name in the store.
    virtual void attach(Handle& variable, Time name) = 0;
    // Undoes that, and gives a new handle on the variable.
    virtual Value detach(Handle& variable) = 0;

    // Both of these make a native variable known to Prolog. The second moves the variable to the end of the standard
    // order, unless it has attributes.
    virtual bool is_attributed(Value variable) = 0;
    virtual void move_to_top(Handle& variable) = 0;

    virtual int compare(Value left, Value right) = 0;
    // Binds a variable that constraints watch, if Prolog would bind that one and has no other solver to tell.
    // The caller wakes them.
    virtual std::optional<bool> bind_alone(Handle& variable, Value value) = 0;
    virtual Unified unify(Value left, Value right) = 0;
    bool checks_occurs() {
        if (!checks_occurs_) {
            checks_occurs_ = read_occurs_check();
        }
        return *checks_occurs_;
    }

    virtual Value evaluate(const Expression& expression, const Value* frame) = 0;
    // The expression's functor is a comparison.
    virtual bool test(const Expression& comparison, const Value* frame) = 0;

    // Warns that this argument, counted from 0, of a constraint of the program was not ground.
    virtual void report_broken_mode(Atom program, Functor constraint, std::uint32_t position) = 0;

protected:
    virtual bool read_occurs_check() = 0;
    void forget_flags() { checks_occurs_.reset(); }

private:
    std::optional<bool> checks_occurs_;
};

} // namespace chrx
