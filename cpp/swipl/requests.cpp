#include "swipl/requests.h"

namespace chrx {
namespace {

using Status = Outcome::Status;

// Binds `next` to a request whose last argument is the request to be served after it, and gives that argument.
term_t ask_first(functor_t request, term_t next) {
    const term_t later = PL_new_term_ref();
    check(later != 0 && PL_unify_functor(next, request) && PL_get_arg(PL_functor_arity(request), next, later));
    return later;
}

// Makes Module:Goal, or Module:Wrapper(Goal) if there is a wrapper.
void qualify(term_t goal, Atom module, Functor wrapper) {
    static const functor_t colon = functor_named(":", 2);
    const References parts(2);
    check(PL_put_atom(parts[0], static_cast<atom_t>(module)) &&
          (wrapper != Functor{} ? PL_cons_functor_v(parts[1], static_cast<functor_t>(wrapper), goal)
                                : PL_put_term(parts[1], goal)) &&
          PL_cons_functor_v(goal, colon, parts[0]));
}

void put_host_goal(const Workspace& workspace, const Outcome& outcome, term_t goal) {
    const HostGoal& host_goal = *outcome.site->goal;
    const References arguments(host_goal.arity + 1);
    put_operands(workspace, outcome, arguments[0]);
    check(PL_cons_functor_v(goal, static_cast<functor_t>(host_goal.functor), arguments[0]));
    qualify(goal, host_goal.program->module, host_goal.program->goals);
}

bool put_procedure_call(const Workspace& workspace, const Outcome& outcome, term_t goal) {
    const Procedure& procedure = *outcome.procedure;
    const References arguments(procedure.arity + 1);
    for (std::size_t position = 0; position < procedure.arity; ++position) {
        workspace.put(arguments[position], outcome.frame[position + 1]);
    }
    check(PL_cons_functor_v(goal, static_cast<functor_t>(procedure.functor), arguments[0]));
    qualify(goal, procedure.module, procedure.wrapper);
    return true;
}

void put_goal(Runtime& runtime, const Workspace& workspace, const Outcome& outcome, term_t goal) {
    if (outcome.procedure == nullptr) {
        put_host_goal(workspace, outcome, goal);
    } else {
        runtime.machine.ledger().pay_for([&] { return put_procedure_call(workspace, outcome, goal); });
    }
}

// procedure(Module, Head, Key), where Key is [] unless it is a host goal's.
void put_procedure(const Procedure& procedure, term_t term) {
    static const functor_t functor = functor_named("procedure", 3);
    const auto wrapper = static_cast<functor_t>(procedure.wrapper);
    const References parts(3);
    check(PL_put_atom(parts[0], static_cast<atom_t>(procedure.module)) &&
          PL_put_functor(parts[1], static_cast<functor_t>(procedure.functor)) &&
          PL_put_atom(parts[2], wrapper != 0 ? PL_functor_name(wrapper) : ATOM_nil) &&
          PL_cons_functor_v(term, functor, parts[0]));
}

void put_cut(const Cut& cut, term_t term) {
    static const std::array functors{functor_named("above", 1), functor_named("through", 1),
                                     functor_named("if_newest", 1)};
    check(PL_put_uint64(term, cut.group) && PL_cons_functor_v(term, functors[static_cast<int>(cut.reach)], term));
}

// Prolog calls the last goal of a procedure by call/1, which keeps a frame. If such frames pile up, the procedure may
// be part of a loop that needs no frames in Prolog. So it is left to Prolog.
void put_last_goal(Runtime& runtime, const Workspace& workspace, const Outcome& outcome, term_t request) {
    static const functor_t last = functor_named("last", 3);
    const bool is_of_rule = outcome.procedure == nullptr;
    const Atom key = is_of_rule ? outcome.site->goal->program->key : outcome.procedure->module;
    const References parts(3);
    check(PL_put_atom(parts[0], static_cast<atom_t>(key)));
    if (!runtime.last_goals.put_frame(parts[1], key, is_of_rule ? outcome.site->goal->rule : 0) && !is_of_rule) {
        runtime.machine.ledger().give_up();
    }
    put_goal(runtime, workspace, outcome, parts[2]);
    check(PL_cons_functor_v(request, last, parts[0]));
}

// These requests start with a token and a ticket.
void put_awaited(Runtime& runtime, const Workspace& workspace, const Outcome& outcome, term_t request) {
    static const functor_t resume = functor_named("resume", 2);
    static const functor_t unify = functor_named("unify", 3);
    static const functor_t cut = functor_named("cut", 3);
    static const functor_t goal = functor_named("goal", 3);
    static const functor_t timed = functor_named("timed", 3);
    static const functor_t test = functor_named("test", 3);
    const References parts(3);
    runtime.store.roots.suspended->has_ticket = true;
    check(PL_put_int64(parts[0], static_cast<std::int64_t>(outcome.token)));
    runtime.tickets.put(parts[1], outcome.token);
    functor_t functor = resume;
    if (outcome.status == Status::Unify) {
        functor = unify;
        workspace.put(parts[2], outcome.equation);
    } else if (outcome.status == Status::Cut) {
        functor = cut;
        put_cut(outcome.cut, parts[2]);
    } else if (outcome.status == Status::Goal || outcome.status == Status::Test) {
        functor = outcome.status == Status::Test ? test : runtime.machine.meter().is_on() ? timed : goal;
        put_goal(runtime, workspace, outcome, parts[2]);
    }
    check(PL_cons_functor_v(request, functor, parts[0]));
}

term_t ask_for_stand_in(Time group, term_t next) {
    static const functor_t choices = functor_named("choices", 2);
    const term_t later = ask_first(choices, next);
    const References number(1);
    check(PL_put_uint64(number[0], group) && PL_unify_arg(1, next, number[0]));
    return later;
}

// Gives the request to be served after the task, as ask_first() does.
term_t ask_to_tune(term_t task, term_t next) {
    const term_t later = ask_first(functor_named("tune", 2), next);
    check(PL_unify_arg(1, next, task));
    return later;
}

term_t ask_for_tasks(Runtime& runtime, const Outcome& outcome, term_t next) {
    const auto hot = std::exchange(runtime.hot, std::nullopt);
    const bool wants_watch = runtime.wants_mutation_watch();
    if (!hot && !wants_watch && outcome.status != Status::Untranslated) {
        return next;
    }
    const term_t task = PL_new_term_ref();
    check(task != 0);
    if (wants_watch) {
        check(PL_put_atom_chars(task, "watch_for_mutations"));
        next = ask_to_tune(task, next);
    }
    if (hot) {
        check(PL_put_functor(task, static_cast<functor_t>(hot->functor)));
        qualify(task, hot->module, {});
        check(
            PL_cons_functor_v(task, functor_named(hot->is_crossing ? "keep_in_prolog" : "take_over_callers", 1), task));
        next = ask_to_tune(task, next);
    }
    if (outcome.status == Status::Untranslated) {
        put_procedure(*outcome.procedure, task);
        check(PL_cons_functor_v(task, functor_named("translate", 1), task));
        next = ask_to_tune(task, next);
    }
    return next;
}

} // namespace

void put_operands(const Workspace& workspace, const Outcome& outcome, term_t first) {
    for (std::size_t position = 0; position < outcome.site->count; ++position) {
        workspace.put(first + position, outcome.site->operands[position].read(outcome.frame));
    }
}

// The stand-in has to be made before anything enters the engine again.
void make_request(Runtime& runtime, const Workspace& workspace, const Outcome& outcome, term_t next) {
    if (runtime.machine.has_open_choices()) {
        runtime.unconfirmed_group = runtime.store.trail().newest().choice.group;
        next = ask_for_stand_in(runtime.unconfirmed_group, next);
    }
    if (runtime.collection_policy.is_freeing_terms()) {
        next = ask_first(functor_named("tidy", 1), next);
    }
    if (std::exchange(runtime.bridge.has_met_copy, false)) {
        next = ask_first(functor_named("copied", 1), next);
    }
    next = ask_for_tasks(runtime, outcome, next);
    if (outcome.status != Status::Finished) {
        const References request(1);
        (outcome.status == Status::LastGoal ? put_last_goal : put_awaited)(runtime, workspace, outcome, request[0]);
        check(PL_unify(next, request[0]));
    }
}

} // namespace chrx
