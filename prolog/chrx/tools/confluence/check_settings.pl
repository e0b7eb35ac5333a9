:- module(chrx_check_settings, [model_settings/3, settings_steps/2, settings_constants/2, settings_invariant/2]).

/** <module> The user's options, in the form that the confluence check uses

The options `[max_steps(100), invariant(user:valid)]` become a record with

  - `steps`, the firings to spend on each critical pair, here 100;
  - `invariant`, a closure that takes the list of a state's constraints, and fails if no goal can lead to that state;
  - `constants`, the values that are worth trying for a variable.

The invariant is the only code of the user's that the check calls. The closure undoes its bindings.
*/

:- set_module(base(system)).

:- use_module(library(error), [must_be/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(prolog_code), [extend_goal/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(sample_values, [sample_constants/3]).

:- record settings(steps, constants, invariant).

default_steps(400).

%!  model_settings(+Model:compound, +Options:list, -Settings:compound) is det.
%
%   Settings are those that Options give, with defaults for the rest. An invariant in Options must be qualified by its
%   module.

model_settings(Model, Options, settings(Steps, Constants, chrx_check_settings:Invariant)) :-
    default_steps(Default),
    option(max_steps(Steps), Options, Default),
    must_be(nonneg, Steps),
    (   option(invariant(Predicate), Options)
    ->  Invariant = satisfies(Predicate),
        invariant_code(Predicate, Code)
    ;   Invariant-Code = anything-[]
    ),
    sample_constants(Model, Code, Constants).

% The constants in the invariant's clauses help to find sample values that it accepts.
invariant_code(Predicate, Code) :-
    strip_module(Predicate, Module, Closure),
    must_be(callable, Closure),
    extend_goal(Closure, [_], Head),
    findall(Body, catch(clause(Module:Head, Body), error(_, _), fail), Bodies),
    Code = [Closure|Bodies].

:- public satisfies/2, anything/1.

anything(_).

% An invariant that raises an instantiation error needs a value that the state does not have yet, so it cannot rule the
% state out.
satisfies(Predicate, Constraints) :-
    \+ \+ catch(call(Predicate, Constraints), error(instantiation_error, _), true).
