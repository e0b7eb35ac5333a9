:- module(chrx_rule_sources, [rule_entries/2]).

/** <module> Find the text of the rules that a replay shows

The page shows a rule as the user wrote it, with its layout and its comments. The compiled program does not keep that
text, but it keeps the place, such as `leq.pl:7`. So the file is read again, and the term on that line is taken.

The file may be gone or changed by now. A term is only used if it contains the heads, the guard and the body that were
compiled. Otherwise the rule is written anew from its description.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../program/heads', [described_constraints/2]).
:- use_module('../../program/rule_text', [described_rule_text/3, rule_label/3, rule_name_text/3]).
:- use_module('../../runtime/programs', [described/3, loaded_program/4]).
:- use_module('../reader/streams', [next_term/4, with_source_stream/3]).

%!  rule_entries(+Rules:list(compound), -Entries:list(dict)) is det.
%
%   Entries has a dict with the name, the place, the text and the variables of each of Rules. A rule is given as
%   rule(Key, Number, Names), where Names has Name = Variable for the variables whose values the page shows.

rule_entries(Rules, Entries) :-
    findall(Module-File,
            ( member(Rule, Rules), rule_properties(Rule, Module, Properties), memberchk(place(File:_), Properties) ),
            All),
    sort(All, Files),
    findall(File-Written, ( member(Module-File, Files), written_terms(File, Module, Written) ), Texts),
    maplist(rule_entry(Texts), Rules, Entries).

rule_properties(rule(Key, Number, _), Module, Properties) :-
    once(( loaded_program(Key, Module, _, _), described(Key, Number, Properties) )).

rule_entry(Texts, Rule, _{name: Label, place: Place, source: Source, variables: Variables}) :-
    Rule = rule(_, Number, Shown),
    findall(Variable, ( member(Name = _, Shown), atom_string(Name, Variable) ), Variables),
    (   rule_properties(Rule, Module, Properties)
    ->  rule_label(Number, Properties, Label),
        memberchk(place(File:Line), Properties),
        file_base_name(File, Base),
        format(string(Place), "~w:~d", [Base, Line]),
        (   memberchk(File-Written, Texts),
            member(Line-Term-Source, Written),
            is_rule(Term, Properties)
        ->  true
        ;   described_rule_text(Module, Properties, Source)
        )
    ;   rule_name_text(unnamed, Number, Label),
        Place-Source = "unloaded"-""
    ).

is_rule(Term, Properties) :-
    memberchk(source(Heads, Goals, _), Properties),
    memberchk(traced(Body, _), Properties),
    described_constraints(Heads, Constraints),
    forall(( member(Part, [Body|Constraints]) ; member(Part, Goals), Part \== true ),
           once(( sub_term(Own, Term), Own =@= Part ))).

% Written has Line-Term-Text for each term of File that may be a rule.
written_terms(File, Module, Written) :-
    catch(with_source_stream(File, In, findall(Line-Term-Text, written_term(In, Module, Line, Term, Text), Written)),
          error(_, _),
          fail).

written_term(In, Module, Line, Term, Text) :-
    repeat,
    catch(next_term(In, [module(Module), term_position(Start)], Term, at(_, Line, _)), error(syntax_error(_), _), fail),
    (   Term == end_of_file
    ->  !,
        fail
    ;   \+ ( Term = (_ :- _) ; Term = (:- _) ),
        stream_property(In, position(End)),
        stream_position_data(byte_count, End, Last),
        set_stream_position(In, Start),
        characters_up_to(Last, In, Characters),
        string_chars(Text, Characters)
    ).

characters_up_to(Last, In, Characters) :-
    (   byte_count(In, Count),
        Count < Last,
        get_char(In, Character),
        Character \== end_of_file
    ->  ( Character == '\r' -> Characters = More ; Characters = [Character|More] ),
        characters_up_to(Last, In, More)
    ;   Characters = []
    ).
