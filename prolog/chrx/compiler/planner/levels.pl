:- module(chrx_levels,
          [ make_level/2, level_position/2, level_head/2, level_lookup/2, level_guidance/2, level_filters/2,
            set_level_fields/3, active_position/2, head_depth/3,
            make_guidance/2, guidance_credit/2, guidance_needs/2, guidance_guides/2, guidance_terms/2
          ]).

/** <module> The records that describe a join before it becomes steps

A *join* finds the partners for one active head, by loops inside each other. The planner describes it as a list of
*levels*: first the active head, and then one level for each loop, the outermost first. In

    a(X), b(X, Y), c(Y) ==> ...

with a(X) active, the levels are a(X), then b(X, Y) looked up by X, and then c(Y) looked up by Y. A level's place in
that list, counted from 0, is its *depth*. The plan calls the head at depth N h(N). That is not the head's position in
the rule, which is the same whichever head is active.

joins.pl makes the levels, and partners.pl turns them into steps. They are not stored in a plan.
*/

:- set_module(base(system)).

:- use_module(library(lists), [nth0/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

% `head` is at `position` in the rule.
%
%   - `lookup` says how its candidates are found. It is `active` for the active head, `held` for a partner that a job
%     already has, and otherwise comes from head_lookup/6.
%   - `guidance` is `none`, or the record below.
%   - `filters` are the early tests that are made as soon as this head has matched.
:- record level(position, head, lookup, guidance = none, filters = []).

% What lets a loop pass over candidates; see guides.pl. Each of the `needs` and of the `guides` is a list of levels.
% The loop first tries `credit` candidates without them. `terms` is `mutable` if setarg/3 may change what a guide
% matches, and otherwise `stable`.
:- record guidance(credit, needs, guides, terms).

%!  active_position(+Levels:list(compound), -Position:positive_integer) is det.
%
%   The active head of this join is at Position in its rule.

active_position([Active|_], Position) :-
    level_position(Active, Position).

%!  head_depth(+Levels:list(compound), +Position:positive_integer, -Depth:nonneg) is semidet.
%
%   The head at Position in the rule is at Depth in this join.

head_depth(Levels, Position, Depth) :-
    nth0(Depth, Levels, Level),
    level_position(Level, Position),
    !.
