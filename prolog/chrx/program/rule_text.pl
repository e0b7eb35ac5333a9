:- module(chrx_rule_text, [rule_name_text/3, rule_text/4, goals_text/4]).

/** <module> Write rules and goals as people do, so that they can be pasted into a file
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../base/terms', [conjuncts/2, is_among/2]).

%!  rule_name_text(+Name:any, +Number:positive_integer, -Text:string) is det.
%
%   Text is what every message and every tool writes after the word "rule". It is "drop" for name(drop), and "number 3"
%   if the third rule of a file is `unnamed`. Not every tool knows the file's operators and variable names, so Text uses
%   neither: name(step(N)) gives "step(_)".

rule_name_text(Name, Number, Text) :-
    (   Name = name(Label)
    ->  mapsubterms(anonymous, [Label], [Plain0]),
        copy_term(Plain0, Plain, _),
        term_variables(Plain, Variables),
        maplist(=('$VAR'('_')), Variables),
        format(string(Text), "~W", [Plain, [quoted(true), numbervars(true), priority(999), module(system)]])
    ;   format(string(Text), "number ~d", [Number])
    ).

% A message has given the variables of its rule their names by now.
anonymous(Term, '$VAR'('_')) :-
    subsumes_term('$VAR'(_), Term).

%!  rule_text(+Module:atom, +Names:list(compound), +Rule:compound, -Text:string) is det.

rule_text(Module, Known, Rule, Text) :-
    term_variables(Rule, Variables),
    term_singletons(Rule, Singletons),
    foldl(named(Known, Singletons), Variables, [], Names),
    part_text(Module, Names, Rule, Written),
    ( sub_atom(Written, _, 1, 0, Last), char_type(Last, prolog_symbol) -> Stop = " ." ; Stop = "." ),
    string_concat(Written, Stop, Text).

named(Known, Singletons, Variable, Names, [Name = Variable|Names]) :-
    (   is_among(Singletons, Variable)
    ->  Name = '_'
    ;   member(Name = Named, Known),
        Named == Variable,
        \+ sub_atom(Name, 0, _, _, '_')
    ->  true
    ;   once(( between(0, inf, Number), format(atom(Name), '~p', ['$VAR'(Number)]),
               \+ ( member(Taken, [Known, Names]), memberchk(Name = _, Taken) )
             ))
    ).

part_text(Module, Names, Term, Text) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Sides),
        Sides = [_, _],
        memberchk(Name, [<=>, ==>, \, '|'])
    ->  maplist(part_text(Module, Names), Sides, [Left, Right]),
        atomic_list_concat([Left, Name, Right], ' ', Text)
    ;   goals_text(Module, Names, Term, Text)
    ).

%!  goals_text(+Module:atom, +Names:list(compound), +Conjunction:any, -Text:string) is det.

goals_text(Module, Names, Conjunction, Text) :-
    conjuncts(Conjunction, Goals),
    maplist(goal_text([quoted(true), spacing(next_argument), variable_names(Names), module(Module)]), Goals, Texts),
    atomic_list_concat(Texts, ', ', Joined),
    atom_string(Joined, Text).

goal_text(Options, Goal, Text) :-
    (   compound(Goal),
        compound_name_arguments(Goal, Name, [Left, Right]),
        current_op(700, xfx, Name)
    ->  format(atom(Text), '~W ~q ~W', [Left, [priority(699)|Options], Name, Right, [priority(699)|Options]])
    ;   format(atom(Text), '~W', [Goal, [priority(999)|Options]])
    ).
