:- module(chrx_steps, [step_can/2, step_kind/1, step_field/3, set_step_field/4, nested_parts/3]).

/** <module> The kinds of step: their fields, and what each can do

A *step* is one action in the match or the body of an occurrence, such as `unify(v(1), 3)`. The table below has a line
for each kind of step, and docs/plan.md says in full what each one means. The line

    step(unify(left, right), [fail, bind, run_rules]).

gives names to the two fields of unify/2. It also says that the step can fail, can bind a variable, and can let other
rules run, since a binding wakes constraints. Code that needs to know such a thing asks step_can/2, and keeps no list of
steps of its own.

A field that is written Name:Sort holds a further part of the plan, which walk.pl enters. The sorts are

  - `step`: one step;
  - `steps`: a list of steps;
  - `branch`: a list of steps that, if it is taken, is the last thing that the step does;
  - `source`: where a loop gets its candidates;
  - `items`: a list of occurrences and of groups of occurrences.

The abilities of a step are its own, and leave out those of the steps inside it. To ask about a whole body, combine
step_can/2 with some_step/2 of walk.pl.

Every predicate here raises an error for a step or an ability that is not in the table. So a new kind of step cannot get
past an optimisation that has not been told what it does. The names of the steps are stored in compiled files, and
cannot change.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/6]).
:- use_module(library(error), [domain_error/2, instantiation_error/1]).
:- use_module(library(lists), [selectchk/4]).
:- use_module(library(pairs), [pairs_values/2]).

ability(fail).              % It can fail.
ability(bind).              % It can itself bind a variable that a constraint or Prolog may hold.
ability(branch).            % It chooses among its branches.
ability(retry).             % When a later step fails, it can succeed in another way.
ability(call_constraint).   % It calls the constraint in its field `symbol`.
ability(run_prolog).        % It runs the user's Prolog code. It has the fields `goal`, `inputs` and `results`.
ability(run_rules).         % Other rules can fire, and can look at the store, before the step is over.

% The compiler asks about every step that it makes. So each line of the table is turned into a fact that answers in one
% call: kind(Step0, Abilities, Fields, Step, Parts). Step0 has a variable for each field, and Fields has Name-Variable
% for each. Step and Parts are as in nested_parts/3.
term_expansion(step(Form, Abilities), kind(Step0, Abilities, Fields, Step, Parts)) :-
    Form =.. [Kind|Declared],
    foldl(field, Declared, Fields, Values, Parts, []),
    pairs_values(Fields, Values0),
    Step0 =.. [Kind|Values0],
    Step =.. [Kind|Values].

field(Declared, Name-Old, New) -->
    (   { Declared = Name:Sort }
    ->  [part(Sort, Old, New)]
    ;   { Name-New = Declared-Old }
    ).

% Finding partners.
step(partner(symbol, source:source, arguments),         [fail, retry]).
step(only,                                              []).        % No later candidate of the loop can match.
step(integers(symbol, position),                        [fail]).    % All stored constraints have an integer there.

% Giving a value to a new variable of the plan. That binds nothing, since nothing else has the variable yet.
step(let(variable, value),                              []).
step(fresh(variable),                                   []).
step(literal(variable, term),                           []).
step(build(variable, name, arguments),                  []).
step(unpack(term, name, arguments),                     [fail]).
step(evaluate(variable, formula),                       []).

% Tests that the engine makes itself.
step(compare(comparison),                               [fail]).
step(identical(left, right),                            [fail]).
step(different(left, right),                            [fail]).
step(order(operator, left, right),                      [fail]).
step(type(test, term),                                  [fail]).
step(fail,                                              [fail]).

% Control.
step(if(condition:steps, then:branch, else:branch),     [branch]).
step(or(first:branch, second:branch),                   [branch, retry]).

% What a body does.
step(unify(left, right),                                [fail, bind, run_rules]).
step(call(symbol, arguments),                           [fail, retry, call_constraint, run_rules]).

% Prolog's goals. A `goal` keeps its choice points, and a `test` is tried once. A `sift` is a test that Prolog itself
% repeats on one candidate after another, until one passes.
step(goal(goal, inputs, results),                       [fail, bind, retry, run_prolog, run_rules]).
step(test(goal, inputs, results, binding),              [fail, bind, run_prolog, run_rules]).
step(sift(goal, inputs, results, binding),              [fail, bind, run_prolog, run_rules]).

% A search of a list that the engine makes in the usual case, and leaves to a `test` in the others.
step(shortcut(search:steps, fallback:steps),            []).
step(among(element, list, nil, cell),                   [fail]).
step(without(element, list, nil, cell),                 [fail]).

% The store, and the history that keeps a propagation rule from firing twice on the same constraints.
step(store,                                             []).
step(unfired(history, heads, when),                     [fail]).
step(fired(history, heads, when),                       []).

% Guards that call constraints or bind variables.
step(admit,                                             [fail]).    % The constraint holds no head variable of a guard.
step(conceal,                                           []).        % Hide the active constraint during its own guard.
step(visible(head),                                     [fail]).    % That partner is not hidden in this way.

% Priorities.
step(schedule(priority, job:items),                     []).
step(priority(variable, formula, fallback:steps),       [fail]).
step(due(priority),                                     [fail]).    % A job of that priority would be the next.
step(senior(older, newer),                              [fail]).    % The first head is older than the second.
step(woken,                                             [fail]).    % There was a binding since it was stored.
step(yield,                                             [fail, retry, run_rules]).
step(proceed(call:step, bound),                         [fail, retry, run_rules]).

% For the tracer, the profiler and the replay.
step(note(values),                                      []).
step(describe(head, results),                           []).
step(tally(counter),                                    []).        % Add one to a counter.
step(charge(counter),                                   []).        % Let the time from here on go to a counter.

known_kind(Step0, Abilities, Fields, Step, Parts) :-
    (   var(Step0)
    ->  instantiation_error(Step0)
    ;   kind(Step0, Abilities, Fields, Step, Parts)
    ->  true
    ;   domain_error(plan_step, Step0)
    ).

%!  step_can(+Step:callable, +Ability:atom) is semidet.
%
%   The table gives Ability to this kind of step.
%
%   @error domain_error(plan_step, Step) or domain_error(step_ability, Ability) if the table does not know it.

step_can(Step, Ability) :-
    known_kind(Step, Abilities, _, _, _),
    (   atom(Ability),
        ability(Ability)
    ->  memberchk(Ability, Abilities)
    ;   domain_error(step_ability, Ability)
    ).

%!  step_kind(-Step:callable) is multi.
%
%   Step is a step of each kind in turn, with variables for its fields.

step_kind(Step) :-
    kind(Step, _, _, _, _).

%!  step_field(+Name:atom, +Step:callable, ?Value:any) is semidet.
%
%   Step has a field of this Name, and Value is in it.

step_field(Name, Step, Value) :-
    known_kind(Step, _, Fields, _, _),
    memberchk(Name-Value, Fields).

%!  set_step_field(+Name:atom, +Value:any, +Step0:callable, -Step:callable) is semidet.
%
%   Step is a copy of Step0 with Value in the field of this Name. Fails if Step0 has no such field.

set_step_field(Name, Value, Step0, Step) :-
    known_kind(Step0, _, Fields0, _, _),
    selectchk(Name-_, Fields0, Name-Value, Fields),
    pairs_values(Fields, Values),
    functor(Step0, Kind, _),
    Step =.. [Kind|Values].

%!  nested_parts(+Step0:callable, -Step:callable, -Parts:list(compound)) is det.
%
%   Parts has part(Sort, Old, New) for each field of Step0 that holds a further part of the plan. Old is what the field
%   holds, and New is a variable. Step is like Step0, but has each New in place of its Old.

nested_parts(Step0, Step, Parts) :-
    known_kind(Step0, _, _, Rebuilt, Found),
    Step-Parts = Rebuilt-Found.
