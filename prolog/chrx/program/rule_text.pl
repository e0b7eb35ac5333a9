:- module(chrx_rule_text,
          [ rule_name_text/3, rule_label/3, rule_term/5, rule_text/4, described_rule_text/3, heads_and_arrow//3,
            goals_text/4
          ]).

/** <module> Write rules, their names and their goals as people do

Every message and every tool shows a rule through this module, which alone chooses the arrow and places the `\`:

    kept [gcd(N)], removed [gcd(M)]      gcd(N) \ gcd(M) <=> ...
    kept [], removed [gcd(0)]            gcd(0) <=> ...
    kept [a, b], removed []              a, b ==> ...

A rule comes out either as a string that can be pasted into a file, or as pieces for print_message_lines/3. A running
program loads this module to name a rule in an error, so the records of the compiler are loaded only on demand.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../base/terms', [conjunction/2, conjuncts/2, is_among/2]).
:- autoload(heads, [described_sides/3]).

:- meta_predicate heads_and_arrow(3, +, +, ?, ?), comma_separated(+, 3, ?, ?).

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

%!  rule_label(+Number:positive_integer, +Properties:list(compound), -Text:string) is det.
%
%   As rule_name_text/3, for the rule that a compiled program describes with Properties.

rule_label(Number, Properties, Text) :-
    memberchk(name(Name), Properties),
    rule_name_text(Name, Number, Text).

%!  rule_term(+Kept:list, +Removed:list, +Guard:list, +Body:any, -Rule:compound) is det.
%
%   Rule is the term that a file would have for a rule with these heads, guard goals and body.

rule_term(Kept, Removed, Guard, Body, Rule) :-
    layout(Kept, Removed, Groups, Arrow),
    maplist(conjunction, Groups, Conjunctions),
    ( Conjunctions = [Staying, Going] -> Left = '\\'(Staying, Going) ; Conjunctions = [Left] ),
    ( Guard == [] -> Right = Body ; conjunction(Guard, Test), Right = '|'(Test, Body) ),
    Rule =.. [Arrow, Left, Right].

% Groups are the one or two lists of heads that stand before Arrow.
layout(Kept, Removed, Groups, Arrow) :-
    (   Removed == []
    ->  Groups = [Kept], Arrow = '==>'
    ;   Kept == []
    ->  Groups = [Removed], Arrow = '<=>'
    ;   Groups = [Kept, Removed], Arrow = '<=>'
    ).

%!  heads_and_arrow(:Show:callable, +Kept:list, +Removed:list)// is det.
%
%   Describes the pieces of a message that show a rule up to its arrow and the space after it. The non-terminal
%   call(Show, Head) describes the pieces for one head.

heads_and_arrow(Show, Kept, Removed) -->
    { layout(Kept, Removed, [First|Others], Arrow) },
    comma_separated(First, Show),
    (   { Others = [Second] }
    ->  [ ' \\ ' ],
        comma_separated(Second, Show)
    ;   []
    ),
    [ ' ~w '-[Arrow] ].

comma_separated([Head|Heads], Show) -->
    call(Show, Head),
    (   { Heads == [] }
    ->  []
    ;   [ ', ' ],
        comma_separated(Heads, Show)
    ).

%!  described_rule_text(+Module:atom, +Properties:list(compound), -Text:string) is det.
%
%   As rule_text/4, for the rule that a compiled program describes with Properties.

described_rule_text(Module, Properties, Text) :-
    memberchk(source(Heads, Goals, Names), Properties),
    memberchk(traced(Body, _), Properties),
    described_sides(Heads, Kept, Removed),
    ( Goals == [true] -> Guard = [] ; Guard = Goals ),
    rule_term(Kept, Removed, Guard, Body, Rule),
    rule_text(Module, Names, Rule, Text).

%!  rule_text(+Module:atom, +Names:list(compound), +Rule:compound, -Text:string) is det.
%
%   Text is Rule with a full stop, written with the operators of Module. Names has Name = Variable. A variable that
%   occurs once is written as `_`, and one that has no name gets a letter that is still free.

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
%
%   Text is Conjunction with a space after each comma and around each comparison, as in "p(X, 1), X > 0".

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
