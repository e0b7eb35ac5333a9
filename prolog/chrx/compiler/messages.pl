:- module(chrx_compiler_messages, [report/1, finding_text/2]).

/** <module> The words for the compiler's errors and warnings
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module('../rule_text', [rule_name_text/3]).
:- use_module(spelling, [nearest/3]).

:- multifile prolog:message//1, user:message_property/2.
:- thread_local reporting/1.

%!  report(+Finding:compound) is det.
%
%   Prints the message chrx(File:Line, What), with the user's variable names.

report(finding(Severity, at(File, Line, Names), What)) :-
    \+ \+ ( name_variables(Names, What),
            setup_call_cleanup(asserta(reporting(File:Line), Reference),
                               print_message(Severity, chrx(File:Line, What)),
                               erase(Reference))
          ).

%!  finding_text(+Finding:compound, -Text:string) is det.
%
%   What report/1 prints after the place.

finding_text(finding(_, at(_, _, Names0), What0), Text) :-
    copy_term(Names0-What0, Names-What),
    name_variables(Names, What),
    once(phrase(finding(What), Lines)),
    with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
    split_string(Printed, "", "\n", [Text]).

name_variables(Names, What) :-
    maplist(name_variable, Names),
    term_variables(What, Anonymous),
    maplist(=('$VAR'('_')), Anonymous).

name_variable(Name = Variable) :-
    ignore(Variable = '$VAR'(Name)).

% Prolog would put the end of the file there, as that is what it has read last.
user:message_property(Severity, location_prefix(_, ['~N~w: '-[Tag], url(Location), ':'], '~N~w:    '-[Tag])) :-
    reporting(Location),
    memberchk(Severity-Tag, [error-'ERROR', warning-'Warning']),
    !.

prolog:message(chrx(_:_, What)) -->
    finding(What).

finding(in_rule(Name, Number, What)) -->
    (   { Name = name(_) ; integer(Number) }
    ->  { rule_name_text(Name, Number, Text) },
        [ 'In rule ~w: '-[Text] ]
    ;   []
    ),
    finding(What).
finding(bad_specifier(Specifier)) -->
    [ '~p does not declare a constraint.'-[Specifier], nl,
      'Write Name/Arity, or give every argument a mode (+, - or ?) and perhaps a type, as in find(+int, ?any).'
    ].
finding(bad_type_definition(Definition)) -->
    [ '~p does not define a type. Write Name ---> Constructor ; Constructor, or Name == Type.'-[Definition] ].
finding(bad_knowledge(Knowledge)) -->
    [ 'The declaration ~p is ignored. Write a goal that always holds, or Goal ---> Consequence.'-[Knowledge] ].
finding(unknown_option(Name, Names)) -->
    [ 'There is no CHR option ~p.'-[Name] ],
    ( suggestion(Name, Names) -> [] ; [ ' Delete it, or see the list of options in the reference.' ] ).
finding(bad_option_value(Name, Value, example(Example))) -->
    !,
    [ 'The CHR option ~p cannot be ~p. Its values look like ~p.'-[Name, Value, Example] ].
finding(bad_option_value(Name, Value, Values)) -->
    [ 'The CHR option ~p cannot be ~p. Its values are ~p.'-[Name, Value, Values] ].
finding(not_a_rule(Term)) -->
    [ 'This is not a rule, as it has neither <=> nor ==>, and it is left out: ~p'-[Term] ].
finding(bad_head(Head)) -->
    [ '~p cannot be the head of a rule. A head is a declared constraint.'-[Head] ].
finding(bad_goal(Goal)) -->
    [ '~p cannot be called as a goal.'-[Goal] ].
finding(unknown_pragma(Pragma)) -->
    [ 'There is no pragma ~p. The pragmas are priority/1, passive/1, mpassive/1, no_history and history/2.'-[Pragma] ].
finding(second_priority(Expression)) -->
    [ 'It has a second priority, ~p. Delete one.'-[Expression] ].
finding(priority_variable(Variable)) -->
    [ 'Its priority has the variable ~p, which is in no head. A priority can depend on the heads only.'-[Variable] ].
finding(bad_priority(Expression)) -->
    [ 'Type error: its priority ~p is neither a number nor arithmetic that depends on its heads alone.'-[Expression] ].
finding(constraint_in_guard(Indicator, Through)) -->
    (   { Through = [Predicate|_] }
    ->  [ 'Its guard may call the constraint ~q, through ~q.'-[Indicator, Predicate] ]
    ;   [ 'Its guard calls the constraint ~q.'-[Indicator] ]
    ),
    [ nl, 'With priorities a call only joins the agenda, so it always succeeds. Make the constraint a kept head,',
      ' or rule the case out at a higher priority.'
    ].
finding(unusual_pragma(Pragma)) -->
    [ 'The pragma ~p works, but is not standard CHR. To silence this, add :- chr_option(verbosity, off).'-[Pragma] ].
finding(ignored_pragma(Pragma)) -->
    [ 'The pragma ~p does nothing. You can delete it.'-[Pragma] ].
finding(unknown_head_identifier(Label)) -->
    [ 'A pragma mentions ~p, but no head is marked with it. Write Head # ~p.'-[Label, Label] ].
finding(unknown_head_label(Label)) -->
    [ '# ~p does nothing. After # comes a variable, or passive.'-[Label] ].
finding(declared_twice(Indicator)) -->
    [ 'The constraint ~q is declared twice. Delete one declaration.'-[Indicator] ].
finding(undeclared(Indicator, Declared)) -->
    [ 'The head ~q is not a constraint that this file declares.'-[Indicator] ],
    (   { Indicator == (\)/2 }
    ->  [ ' A rule that removes some of its heads needs <=>, not ==>.' ]
    ;   suggestion(Indicator, Declared)
    ->  []
    ;   [ ' Add: :- chr_constraint ~q.'-[Indicator] ]
    ).
finding(does_nothing) -->
    [ 'It removes nothing and its body is true, so it is left out. Did you mean <=>?' ].
finding(all_passive) -->
    [ 'All its heads are passive, so it never fires. Leave one active.' ].
finding(never_fires([])) -->
    !,
    [ 'It can never fire, because its guard cannot succeed on what its heads match.' ].
finding(never_fires(Shadows)) -->
    [ 'It can never fire, because its heads are removed first by ' ],
    rule_list(Shadows),
    [ '.', nl, 'Move it up, or delete it.' ].
finding(outranked([])) -->
    !,
    [ 'It can never fire, because its guard cannot succeed on what its heads match, when it is their turn.' ].
finding(outranked(Shadows)) -->
    [ 'It can never fire, because its heads would be removed at a higher priority by ' ],
    rule_list(Shadows),
    [ '.', nl, 'Give it a smaller number, or delete it.' ].
finding(never_stored_but_declared(Indicator)) -->
    [ 'The constraint ~q is declared # stored, but its rules always remove it. Delete the annotation.'-[Indicator] ].
finding(stored_but_undeclared(Indicator)) -->
    [ 'The constraint ~q may stay in the store. Declare it # stored, or add the missing rule.'-[Indicator] ].
finding(clause_for_constraint(Indicator)) -->
    [ 'This clause is for the constraint ~q, and will be tried before its rules.'-[Indicator], nl,
      'Make it a rule, or rename the predicate.'
    ].
finding(wrong_arrow(Arrow)) -->
    [ 'This starts with a constraint, but ~w makes it Prolog and not a rule.'-[Arrow], nl,
      'Write ==> for a rule that keeps its heads, or <=> for one that removes them.'
    ].
finding(no_arrow) -->
    [ 'This has the heads of a rule, but no arrow. Write Kept \\ Removed <=> Body.' ].
finding(rule_as_directive) -->
    [ 'A rule is not a directive. Delete the :- in front of it.' ].
finding(rule_in_clause) -->
    [ 'A rule has no :- in it, so Prolog takes this for a clause. Write Name @ Heads <=> Guard | Body.' ].
finding(not_a_directive(Name)) -->
    [ 'Prolog takes this for a fact. Write :- in front of ~w.'-[Name] ].
finding(type_without_keyword(Name)) -->
    [ 'Prolog takes this for a fact. To define the type ~p, write :- chr_type in front of it.'-[Name] ].
finding(called_too_early(Indicator)) -->
    [ 'A directive cannot call the constraint ~q, because the rules are compiled when the file ends.'-[Indicator], nl,
      'Write :- initialization(Goal).'
    ].
finding(changed_operator(Name, op(Priority, Type, _), op(OwnPriority, OwnType, _))) -->
    [ 'An import or an op/3 directive has made ~w an operator of priority ~d and type ~w, so this is misread.'-
      [Name, OwnPriority, OwnType], nl,
      'Put this line before the rules: :- op(~d, ~w, ~q).'-[Priority, Type, Name]
    ].
finding(unknown_annotation(Annotation)) -->
    [ 'A constraint cannot be declared # ~p. After # comes stored or default(Goal).'-[Annotation] ].
finding(option_for_undeclared(Indicator)) -->
    [ 'This option is ignored, because ~q is not declared with chr_constraint.'-[Indicator] ].
finding(old_form(_, (:- Directive))) -->
    [ 'This is an old form. Write: :- ~W.'-[Directive, [quoted(true), numbervars(true), module(chrx_operators)]] ].
finding(ignored_declaration(Term)) -->
    [ '~p is an old form that does nothing. You can delete it.'-[Term] ].
finding(preprocessor_failed(Closure)) -->
    [ 'The preprocessor ~p failed. It should give a list of terms for the list that it gets.'-[Closure] ].
finding(preprocessor_raised(Closure, Error)) -->
    [ 'The preprocessor ~p raised an error: '-[Closure] ],
    prolog:translate_message(Error).
finding(built_in_type_redefined(Type)) -->
    [ 'The type ~p is built in, so this definition is ignored. Choose another name.'-[Type] ].
finding(type_defined_twice(Type)) -->
    [ 'The type ~p is defined twice. Delete or rename one definition.'-[Type] ].
finding(cyclic_alias(Type)) -->
    [ 'The alias ~p stands for itself in the end. A recursive type needs constructors, after --->.'-[Type] ].
finding(empty_type(Type)) -->
    [ 'The type ~p has no values. Give its constructors after --->.'-[Type] ].
finding(undefined_type(Type, Known)) -->
    [ 'The type ~p is not defined.'-[Type] ],
    ( suggestion(Type, Known) -> [] ; [ ' Define it with chr_type.' ] ).
finding(type_not_ground(Type)) -->
    [ 'The type ~p has a variable in it. Write any there.'-[Type] ].
finding(outside_type(Term, Type)) -->
    [ '~p is not of type ~p. Change the term, or the declaration.'-[Term, Type] ].
finding(type_clash(Variable, First, Second)) -->
    [ '~p is used both as ~p and as ~p. Change the rule, or a declaration.'-[Variable, First, Second] ].

rule_list([Name-Number|Rules]) -->
    { rule_name_text(Name, Number, Text) },
    [ 'rule ~w'-[Text] ],
    (   { Rules == [] }
    ->  []
    ;   ( { Rules = [_] } -> [ ' or ' ] ; [ ', ' ] ),
        rule_list(Rules)
    ).

suggestion(Wrong, Candidates) -->
    { nearest(Wrong, Candidates, Nearest) },
    [ ' Did you mean ~p?'-[Nearest] ].
