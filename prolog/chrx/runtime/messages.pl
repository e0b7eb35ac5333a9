:- module(chrx_runtime_messages, []).

/** <module> The words for the engine's errors

The engine raises error(chrx(What), _) for what has no ISO error term. errors.pl adds the rule in which an error was
raised, and overflow.pl adds what has filled the store.
*/

:- set_module(base(system)).

:- multifile prolog:error_message//1, prolog:message//1.

prolog:message(chrx_copy_without_constraints) -->
    [ 'A copy of a variable with CHR constraints has been bound or constrained, and no rule has checked that.', nl,
      'Copies come from findall/3, bagof/3, copy_term/2, exceptions and messages, and they have no constraints.', nl,
      'To keep them, copy with copy_term/3 and call the goals that it gives. This warning is printed only once.'
    ].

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
      'A continuation (shift/1, or recursion of a tabled predicate) was taken from inside the rule.', nl,
      'It has been called for a second time, or after backtracking had undone the rule.'
    ].
engine_error(busy) -->
    [ 'A hook, such as a goal of undo/1, used the CHR store while the engine was in the middle of a step.' ].
engine_error(damaged_state) -->
    [ 'The CHR engine was given a state that is not its own. Leave the global variable chrx_state alone.' ].
