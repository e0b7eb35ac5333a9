:- module(chrx_runtime_messages, []).

/** <module> The words for the engine's errors
*/

:- set_module(base(system)).

:- multifile prolog:error_message//1.

prolog:error_message(chrx(Error)) -->
    engine_error(Error).
prolog:error_message(resource_error(chr_store)) -->
    { current_prolog_flag(stack_limit, Limit) },
    [ 'The CHR store and the rules in progress need more than the ~D bytes of flag stack_limit.'-[Limit], nl,
      'If the rules are meant to end, raise it, as in: swipl --stack-limit=8g'
    ].

engine_error(plan_version(Found, Expected)) -->
    [ 'These rules were compiled by another version of chrx (plan format ~w; this one reads ~w).'-[Found, Expected], nl,
      'Recompile them from their source.'
    ].
engine_error(malformed_plan(Reason)) -->
    [ 'The CHR engine refused a plan: ~w'-[Reason] ].
engine_error(not_waiting) -->
    [ 'A rule cannot go on after this goal, because the store has moved on.', nl,
      'A continuation (shift/1, or recursion of a tabled predicate) was taken from inside the rule and called later.'
    ].
engine_error(busy) -->
    [ 'A signal handler called a constraint while the CHR engine was in the middle of a step.' ].
engine_error(damaged_state) -->
    [ 'The CHR engine was given a state that is not its own. Leave the global variable chrx_state alone.' ].
