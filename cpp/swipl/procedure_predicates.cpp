#include "swipl/procedure_predicates.h"

#include "swipl/call_from_prolog.h"
#include "swipl/definition.h"
#include "swipl/entry.h"

namespace chrx {
namespace {

Procedure& procedure_of(Runtime& runtime, term_t module, term_t head, Functor wrapper = {}) {
    functor_t functor = 0;
    check(PL_get_functor(head, &functor) || PL_type_error("callable", head));
    const std::size_t arity = PL_functor_arity(functor);
    check(arity < std::numeric_limits<Register>::max() || PL_representation_error("max_procedure_arity"));
    return runtime.machine.procedures().find(Atom{atom_in(module)}, Functor{functor}, static_cast<Register>(arity),
                                             wrapper);
}

// The term is procedure(Module, Head, Key).
Procedure& procedure_in(Runtime& runtime, term_t term) {
    const References parts(3);
    check((PL_get_arg(1, term, parts[0]) && PL_get_arg(2, term, parts[1]) && PL_get_arg(3, term, parts[2])) ||
          PL_type_error("procedure", term));
    const Functor wrapper = PL_get_nil(parts[2]) ? Functor{} : Functor{PL_new_functor(atom_in(parts[2]), 1)};
    return procedure_of(runtime, parts[0], parts[1], wrapper);
}

bool define_procedure(term_t procedure, term_t plan) {
    Runtime& runtime = Runtime::current();
    Procedure& defined = procedure_in(runtime, procedure);
    if (PL_is_atom(plan) || runtime.bridge.translating() == Translating::Never) {
        runtime.machine.procedures().leave_to_prolog(defined, !PL_unify_atom_chars(plan, "undefined"));
    } else {
        runtime.define(defined, plan);
    }
    return true;
}

bool link_procedure(term_t procedure, term_t key, term_t symbol_number) {
    Runtime& runtime = Runtime::current();
    Procedure& linked = procedure_in(runtime, procedure);
    const Program& program = program_in(runtime, key);
    const Symbol& symbol = symbol_in(program, symbol_number);
    check(symbol.arity == linked.arity || PL_existence_error("chr_constraint", symbol_number));
    runtime.machine.procedures().link(linked, symbol);
    return true;
}

bool procedure_state(term_t procedure, term_t state) {
    constexpr std::array names{"untranslated", "clauses", "constraint", "in_prolog", "undefined"};
    Runtime& runtime = Runtime::current();
    runtime.check_translations();
    const Procedure& asked = procedure_in(runtime, procedure);
    return PL_unify_atom_chars(state, asked.has_lost ? "lost" : names[static_cast<int>(asked.state)]);
}

bool code_version(term_t version) {
    Runtime& runtime = Runtime::current();
    runtime.check_translations();
    return PL_unify_uint64(version, runtime.changes_seen);
}

bool forget_procedures() {
    Runtime::note_change_of_code();
    return true;
}

bool constant_hash(term_t constant, term_t hash) {
    check(PL_is_string(constant) || PL_is_rational(constant) || PL_type_error("string", constant));
    Hasher hasher;
    hasher.add(hash_of_text(constant));
    return PL_unify_int64(hash, hasher.hash().integer());
}

bool pay_for_translator(term_t inferences) {
    constexpr std::uint64_t most = std::uint64_t{1} << 40U;
    Runtime::current().machine.procedures().pay_for_translator(
        static_cast<std::int64_t>(std::min<std::uint64_t>(number_in(inferences), most)));
    return true;
}

// Prolog cannot backtrack into a guard, so the store need not be up to date for this.
bool may_skip_engine() {
    Runtime& runtime = Runtime::current();
    const Suspension* waiting = runtime.store.roots.suspended;
    return runtime.test == nullptr && (waiting == nullptr || waiting->guard == nullptr) &&
           runtime.bridge.translating() != Translating::Never;
}

bool begin_mutation_watch() {
    static std::atomic<std::uint64_t> watches = 0;
    Bridge::mutation_watch = ++watches;
    return true;
}

// The engine's own changes to its state term do not count.
bool end_mutation_watch() {
    if (Runtime::current().is_busy) {
        return false;
    }
    Bridge::mutation_watch = 0;
    return true;
}

bool keep_atom(term_t atom) {
    PL_register_atom(atom_in(atom));
    return true;
}

bool call_procedure(term_t state, term_t module, term_t goal, term_t next) {
    Runtime& runtime = Runtime::current();
    Procedure& root = procedure_of(runtime, module, goal);
    Entry entry(runtime, state);
    if (root.entry == root.prolog_entry || root.arity > Procedure::widest_unforeseen) {
        return PL_unify_atom_chars(next, "in_prolog");
    }
    const CallFromProlog call(runtime, root.heat, root.module, root.functor);
    const Values values = entry.take_arguments(goal, 0, root.arity);
    return entry.finish(runtime.machine.call(root, {values.data(), values.size()}), next);
}

} // namespace

void define_procedure_predicates() {
    define<define_procedure>("define_procedure");
    define<link_procedure>("link_procedure");
    define<procedure_state>("procedure_state");
    define<code_version>("code_version");
    define<forget_procedures>("forget_procedures");
    define<pay_for_translator>("pay_for_translator");
    define<constant_hash>("constant_hash");
    define<may_skip_engine>("may_skip_engine");
    define<begin_mutation_watch>("begin_mutation_watch");
    define<end_mutation_watch>("end_mutation_watch");
    define<keep_atom>("keep_atom");
    define<call_procedure>("call_procedure");
}

} // namespace chrx
