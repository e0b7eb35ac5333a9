// A procedure is the engine's record of a Prolog predicate, as one module calls it.
//
// It starts untranslated. Its first call asks Prolog what the predicate is, and the translator then gives it code for
// its clauses, links it to a constraint, or leaves it to Prolog. So only the predicates that run are translated. A call
// always goes to `entry`, with the same frame as the call of a constraint, and need not know which of these it is.
//
// A host goal of a rule has a procedure too, for the clause that the compiler wrote for it.

#pragma once

#include "code/program.h"

#include <array>
#include <unordered_map>

namespace chrx {

struct Procedure {
    enum class State : std::uint8_t { Untranslated, Clauses, Constraint, InProlog, Undefined };

    // A closure or a call from Prolog with more arguments is left to Prolog.
    static constexpr Register widest_unforeseen = 64;

    Procedure(Atom module, Functor functor, Register arity, Functor wrapper);
    Procedure(const Procedure&) = delete;
    Procedure& operator=(const Procedure&) = delete;

    const Instruction* entry = &dispatch;
    State state = State::Untranslated;
    bool has_lost = false;    // it ran in the engine and did not pay, so it is left to Prolog
    std::int64_t balance = 0; // see vm/ledger.h
    Heat heat;                // of the calls from Prolog

    Atom module;
    Functor functor;
    Register arity;
    Functor wrapper; // of a host goal: the predicate that has its clause

    std::unique_ptr<Code> code;
    const Symbol* symbol = nullptr;

    // What `entry` points at when there is no code. A plan may also call `in_prolog` directly.
    Instruction dispatch;
    Instruction tell;
    std::array<Instruction, 2> in_prolog;
    const Instruction* prolog_entry = in_prolog.data();
};

// The procedures of one Prolog engine. Instructions point at them, so none ever moves or goes away.
class Procedures {
public:
    explicit Procedures(Host& host) : host_(host) {}

    Procedure& find(Atom module, Functor functor, Register arity, Functor wrapper = {});

    // The procedure that a closure calls when it gets `extra` more arguments. `closure` is an atom or a compound.
    Procedure& find_extended(Atom module, Value closure, Register extra);

    void define(Procedure& procedure, std::unique_ptr<Code> code);
    void link(Procedure& procedure, const Symbol& symbol);
    void leave_to_prolog(Procedure& procedure, bool is_defined = true);

    // Makes procedures untranslated again. Activations that have begun go on in the old code.
    void forget(Procedure& procedure);
    void forget_all();
    [[nodiscard]] bool has_translated() const { return has_translated_; }

    // Frees the old code in which none of these instructions lies.
    void free_old_code(const std::vector<const Instruction*>& resumed);

    // No place is hot while the translator has cost more than the trips so far can justify.
    void pay_for_translator(std::int64_t inferences);

    // How long a place waits before it is hot again. It waits ever longer if what was done for it has not paid.
    enum class Patience : std::uint8_t { Fixed, Growing };

    // Call this when the countdown of `heat` has run out. True if the place is worth translating.
    bool is_hot(Heat& heat, Patience patience = Patience::Fixed);

private:
    // A module, a functor or a closure's key, and a wrapper or a number of arguments.
    using Name = std::array<std::uint64_t, 3>;

    struct NameHash {
        std::size_t operator()(const Name& name) const { return mix(name[0] * 31 + name[2], name[1]) >> 32U; }
    };

    void set(Procedure& procedure, Procedure::State state, const Instruction* entry);

    Host& host_;
    std::unordered_map<Name, Procedure, NameHash> all_;
    std::unordered_map<Name, Procedure*, NameHash> extended_;
    std::vector<std::unique_ptr<Code>> old_code_;
    std::int64_t trips_ = 0; // that have not been spent on translating
    bool is_long_run_ = false;
    bool has_translated_ = false;
};

} // namespace chrx
