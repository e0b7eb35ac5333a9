#include "swipl/store_predicates.h"

#include "swipl/definition.h"
#include "swipl/entry.h"
#include "swipl/enumeration.h"

#include <memory>

namespace chrx {
namespace {

// Unifies `tail` with [Element|Rest], and makes it refer to Rest.
bool append(term_t tail, term_t element) {
    const References head(1);
    return PL_unify_list(tail, head[0], tail) && PL_unify(head[0], element);
}

bool watchers(term_t state, term_t watched, term_t list) {
    static const functor_t watcher_functor = functor_named("watcher", 3);
    Runtime& runtime = Runtime::current();
    const Entry entry(runtime, state);
    const References references(4);
    const auto [identifier, key, constraint, tail] = consecutive<4>(references[0]);
    check(PL_put_term(tail, list));
    const auto* variable = object_if<Variable>(entry.workspace().take(watched));
    for (auto* next = variable != nullptr ? variable->watchers.as<Watcher>() : nullptr; next != nullptr;
         next = next->next) {
        if (is_live(*next)) {
            const Symbol& symbol = runtime.machine.indexer().symbol_of(next->constraint);
            const References watcher(1);
            put_constraint(entry.workspace(), constraint, symbol, next->constraint->arguments());
            check(PL_put_uint64(identifier, next->constraint->birth) &&
                  PL_put_atom(key, static_cast<atom_t>(symbol.program->key)) &&
                  PL_cons_functor(watcher[0], watcher_functor, identifier, key, constraint));
            if (!append(tail, watcher[0])) {
                return false;
            }
        }
    }
    return PL_unify_nil(tail);
}

bool all_stored(term_t state, term_t key, term_t symbol_number, term_t list, term_t rest) {
    Runtime& runtime = Runtime::current();
    const References references(3);
    const auto [tail, any, constraint] = consecutive<3>(references[0]);
    check(PL_put_term(tail, list));
    if (const Program* program = runtime.find(atom_in(key))) {
        const Entry entry(runtime, state);
        Enumeration enumeration(runtime, entry.workspace(), symbol_in(*program, symbol_number), any);
        while (!enumeration.is_finished()) {
            enumeration.put_next(runtime, entry.workspace(), constraint);
            if (!append(tail, constraint)) {
                return false;
            }
        }
    }
    return PL_unify(tail, rest);
}

bool next_candidate(term_t arguments, std::unique_ptr<Enumeration>& enumeration) {
    const auto [state, key, symbol_number, pattern, result] = consecutive<5>(arguments);
    Runtime& runtime = Runtime::current();
    const Program* program = runtime.find(atom_in(key));
    if (enumeration == nullptr && program == nullptr) {
        return false;
    }
    const Entry entry(runtime, state);
    if (enumeration == nullptr) {
        enumeration =
            std::make_unique<Enumeration>(runtime, entry.workspace(), symbol_in(*program, symbol_number), pattern);
    }
    enumeration->restore(runtime);
    if (enumeration->is_finished()) {
        return false;
    }
    const References constraint(1);
    enumeration->put_next(runtime, entry.workspace(), constraint[0]);
    return PL_unify(result, constraint[0]);
}

foreign_t candidate(term_t arguments, int /*arity*/, control_t control) {
    std::unique_ptr<Enumeration> enumeration;
    if (PL_foreign_control(control) != PL_FIRST_CALL) {
        enumeration.reset(static_cast<Enumeration*>(PL_foreign_context_address(control)));
    }
    if (PL_foreign_control(control) == PL_PRUNED) {
        return TRUE;
    }
    if (!guarded([&] { return next_candidate(arguments, enumeration); })) {
        return FALSE;
    }
    return enumeration->is_finished() ? TRUE : _PL_retry_address(enumeration.release());
}

} // namespace

void define_store_predicates() {
    define<watchers>("watchers");
    define<all_stored>("all_stored");
    define("candidate", 5, candidate, PL_FA_NONDETERMINISTIC);
}

} // namespace chrx
