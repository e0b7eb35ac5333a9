:- module(chrx_redundancy, [redundant_rules/3]).

/** <module> Find the rules that a confluent program can do without

    p <=> q.    q <=> r.    p <=> r.

The last rule is *redundant*: without it, the program is still confluent, and still turns `p` into `r`.

Rules are taken out one at a time, from the last to the first, and each is tested against the program that is left. So
all the rules that are found can be deleted together, even where two of them are redundant only because of each other.
*/

:- set_module(base(system)).

:- use_module(library(apply), [exclude/3, foldl/4]).
:- use_module(library(lists), [reverse/2]).
:- use_module(program_equivalence, [rule_outcome/5]).
:- use_module(program_model, [model_rule_label/2, model_rules/2, set_rules_of_model/3]).
:- use_module(situations, [rule_situation/3]).
:- use_module(verdict, [model_verdict/3]).

%!  redundant_rules(+Model:compound, +Settings:compound, -Labels:list(compound)) is det.
%
%   Labels are those of redundant rules of Model, in textual order. Model must be confluent.

redundant_rules(Model, Settings, Labels) :-
    model_rules(Model, Rules),
    sort(1, @<, Rules, Written),
    reverse(Written, Latest),
    foldl(without_if_redundant(Settings), Latest, Model-[], _-Labels).

without_if_redundant(Settings, Rule, Model0-Labels0, Model-Labels) :-
    model_rules(Model0, Rules0),
    exclude(==(Rule), Rules0, Rules),
    set_rules_of_model(Rules, Model0, Smaller),
    (   \+ ( rule_situation(Model0, Rule, Situation), rule_outcome(Model0, Smaller, Settings, Situation, apart(_, _)) ),
        model_verdict(Smaller, Settings, confluent)
    ->  model_rule_label(Rule, Label),
        Model-Labels = Smaller-[Label|Labels0]
    ;   Model-Labels = Model0-Labels0
    ).
