:- module(chrx_rules, [rule//3]).

/** <module> Read one rule into its record

    Priority :: Name @ Kept \ Removed <=> Guard | Body pragma Pragmas

Only the heads, the arrow and the body are required. The record hides which form was written: it always has a list of
heads with the removed ones first, and a list of guard goals, which is [true] if there was no guard. The pragmas and the
labels after `#` end up in the heads and in the fields `history` and `priority`.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module('../../program/operators').
:- use_module('../../program/goals', [goal_part/2]).
:- use_module('../../program/heads', [new_head/4, rule_constraints/2]).
:- use_module('../../program/program', [make_rule/2, rule_finding//3, rule_priority/2]).
:- use_module('../../base/terms', [conjuncts/2]).

%!  rule(+Term:any, +Place:compound, -Items:list(pair))// is det.
%
%   Items is [rule-Rule], or [] if Term is no rule or has a head or a goal that cannot be called. Describes the
%   findings. The number of Rule is left unbound.

rule(Term, Place, Items) -->
    { optional(Term, '::'(Expression, Ranked), Ranked, Leading, priority(Expression), true),
      optional(Ranked, Label @ Named, Named, Name, name(Label), unnamed),
      optional(Named, (Plain pragma Written), Plain, Pragmas, Written, true)
    },
    (   { nonvar(Plain),
          sides(Plain, Labelled, Right)
        }
    ->  { guard_and_body(Right, Guard, Body),
          conjuncts((Leading, Pragmas), Each),
          make_rule([ name(Name), heads(Heads), guard(Guard), body(Body), history(History), priority(Priority),
                      place(Place)
                    ],
                    Rule)
        },
        foldl(pragma(Rule, Labelled, History), Each),
        foldl(head_label(Rule), Labelled),
        { maplist(finished_head, Labelled, Heads),
          ignore(History = default),
          ignore(Priority = none)
        },
        well_formed(Rule, [Body|Guard], Items)
    ;   { Items = [] },
        [finding(error, Place, not_a_rule(Term))]
    ).

% If Term has this Form, Result is Present. If not, the whole of it is the Core.
optional(Term, Form, Core, Result, Present, Absent) :-
    (   nonvar(Term),
        Term = Form
    ->  Result = Present
    ;   Core = Term,
        Result = Absent
    ).

% Each head is Label-written(Kind, Constraint, Activity), where Label is what follows its `#`. Activity stays unbound
% until a label or a pragma makes the head passive.
sides((Left ==> Right), Heads, Right) :-
    labelled_heads(kept, Left, Heads).
sides((Left <=> Right), Heads, Right) :-
    optional(Left, (Kept \ Removed), Removed, Form, simpagation, simplification),
    labelled_heads(removed, Removed, RemovedHeads),
    (   Form == simpagation
    ->  labelled_heads(kept, Kept, KeptHeads),
        append(RemovedHeads, KeptHeads, Heads)
    ;   Heads = RemovedHeads
    ).

labelled_heads(Kind, Conjunction, Heads) :-
    conjuncts(Conjunction, Terms),
    maplist(labelled_head(Kind), Terms, Heads).

labelled_head(Kind, Term, Label-written(Kind, Constraint, _)) :-
    optional(Term, Constraint # Written, Constraint, Label, Written, _).

head_label(Rule, Label-written(_, _, Activity)) -->
    (   { var(Label) }
    ->  []
    ;   { Label == passive }
    ->  { Activity = passive }
    ;   rule_finding(warning, Rule, unknown_head_label(Label))
    ).

finished_head(_-written(Kind, Constraint, Activity), Head) :-
    ignore(Activity = active),
    new_head(Kind, Constraint, Activity, Head).

guard_and_body(Right, Guard, Body) :-
    optional(Right, (Written '|' Body), Body, Conjunction, Written, true),
    conjuncts(Conjunction, Guard).

pragma(Rule, _, _, Pragma) -->
    { var(Pragma) },
    !,
    rule_finding(error, Rule, unknown_pragma(Pragma)).
pragma(_, _, _, Pragma) -->
    { memberchk(Pragma, [true, source_location(_), line_number(_)]) },
    !.
pragma(Rule, _, _, priority(Expression)) -->
    !,
    { rule_priority(Rule, Priority) },
    (   { var(Priority) }
    ->  { Priority = written(Expression) }
    ;   rule_finding(error, Rule, second_priority(Expression))
    ).
pragma(Rule, Heads, _, passive(Label)) -->
    !,
    make_passive(Rule, Heads, Label).
pragma(Rule, Heads, _, mpassive(Labels)) -->
    { is_list(Labels) },
    !,
    rule_finding(warning, Rule, unusual_pragma(mpassive/1)),
    foldl(make_passive(Rule, Heads), Labels).
pragma(Rule, _, History, no_history) -->
    !,
    rule_finding(warning, Rule, unusual_pragma(no_history)),
    { ignore(History = none) }.
pragma(Rule, Heads, History, history(Name, Labels)) -->
    { is_list(Labels), ground(Name) },
    !,
    rule_finding(warning, Rule, unusual_pragma(history/2)),
    foldl(head_number(Rule, Heads), Labels, Numbers),
    { ignore(History = named(Name, Numbers)) }.
pragma(Rule, _, _, Pragma) -->
    (   { memberchk(Pragma, [already_in_heads, already_in_head(_)]) }
    ->  rule_finding(warning, Rule, ignored_pragma(Pragma))
    ;   rule_finding(error, Rule, unknown_pragma(Pragma))
    ).

make_passive(Rule, Heads, Label) -->
    head_number(Rule, Heads, Label, Number),
    { ignore(nth1(Number, Heads, _-written(_, _, passive))) }.

head_number(Rule, Heads, Label, Number) -->
    (   { nth1(Number, Heads, Own-_), Own == Label }
    ->  []
    ;   { Number = 0 },
        rule_finding(error, Rule, unknown_head_identifier(Label))
    ).

well_formed(Rule, Goals, Items) -->
    (   { rule_constraints(Rule, Constraints), member(Constraint, Constraints), \+ is_constraint(Constraint) }
    ->  { Items = [] },
        rule_finding(error, Rule, bad_head(Constraint))
    ;   { member(Goal, Goals), goal_part(Goal, Culprit), nonvar(Culprit), \+ callable(Culprit) }
    ->  { Items = [] },
        rule_finding(error, Rule, bad_goal(Culprit))
    ;   { Items = [rule-Rule] }
    ).

is_constraint(Term) :-
    (   compound(Term)
    ->  \+ compound_name_arity(Term, _, 0)
    ;   atom(Term)
    ).
