#include "swipl/calls.h"

#include "swipl/stress.h"

#include <cstdint>

namespace chrx {
namespace {

std::size_t look_up(const Builtin& builtin, const char* name) {
    const References arguments(2);
    std::int64_t value = 0;
    check(PL_put_atom_chars(arguments[0], name) && builtin.call(arguments[0]) && PL_get_int64(arguments[1], &value));
    return static_cast<std::size_t>(value);
}

} // namespace

// The query catches errors. If it passed them on, Prolog would print an uncaught one and start its debugger in there.
bool Builtin::call(term_t arguments) const {
    static predicate_t sig_atomic = PL_predicate("sig_atomic", 1, "system");
    stress();
    const References goal(1);
    check(PL_cons_functor_v(goal[0], functor_, arguments));
    const qid_t query = PL_open_query(module_, PL_Q_NODEBUG | PL_Q_CATCH_EXCEPTION, sig_atomic, goal[0]);
    check(query != qid_t{});
    const bool succeeded = PL_next_solution(query);
    const term_t error = succeeded ? 0 : PL_exception(query);
    const bool has_raised = error != 0 && PL_put_term(goal[0], error);
    check(PL_cut_query(query));
    check(!has_raised || PL_raise_exception(goal[0]));
    return succeeded;
}

bool call_openly(predicate_t predicate, term_t arguments) {
    stress();
    const bool succeeded = PL_call_predicate(nullptr, PL_Q_PASS_EXCEPTION, predicate, arguments);
    stress();
    return succeeded;
}

bool handle_signals() {
    stress();
    return PL_handle_signals() >= 0;
}

void set_argument(std::size_t position, term_t term, term_t value) {
    static const Builtin setarg("setarg", 3);
    const References arguments(3);
    check(PL_put_uint64(arguments[0], position) && PL_put_term(arguments[1], term) &&
          PL_put_term(arguments[2], value) && setarg.call(arguments[0]));
}

// The first collection drops the trail entries that hold old values of setarg/3, and only the second those values.
void collect_stacks() {
    static const Builtin garbage_collect("garbage_collect", 0);
    for (int round = 0; round < 2; ++round) {
        check(garbage_collect.call(0));
    }
}

std::size_t statistic(const char* name) {
    static const Builtin statistics("statistics", 2);
    return look_up(statistics, name);
}

std::size_t integer_flag(const char* name) {
    static const Builtin current_prolog_flag("current_prolog_flag", 2);
    return look_up(current_prolog_flag, name);
}

} // namespace chrx
