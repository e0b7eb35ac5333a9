:- module(chrx_compiler_messages, [report/1, finding_text/2, finding//1]).

/** <module> The words for the compiler's errors and warnings

The passes print nothing. They describe findings such as

    finding(error, at('shop.pl', 7, Names), declared_twice(order/1))

and finding//1 has a clause for each form of the last argument. That argument also reaches message hooks, inside
chrx(File:Line, What), so its forms are part of the interface.
*/

:- set_module(base(system)).

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../program/rule_text', [rule_name_text/3]).
:- use_module(validate/spelling, [nearest/3]).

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

%!  finding(+What:compound)// is det.
%
%   Describes the lines of the message for What, as print_message_lines/3 takes them.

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
finding(undeclared(Indicator, Cause)) -->
    [ 'The head ~q is not a constraint that this file declares.'-[Indicator] ],
    cure(Cause, Indicator).
finding(misplaced(Kind, Head)) -->
    [ '~W cannot be a head. '-[Head, [quoted(true), numbervars(true), module(chrx_operators)]] ],
    misplaced(Kind).
finding(name_of_builtin(Indicator)) -->
    [ 'The constraint ~q has the name of a builtin that Prolog does not let you redefine. Rename it.'-[Indicator] ].
finding(name_of_import(Indicator, Home)) -->
    [ 'The constraint ~q has the name of a predicate that is imported from module ~q.'-[Indicator, Home], nl,
      'Rename the constraint, or leave the predicate out of the import.'
    ].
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
    [ 'This starts with a constraint, but ~w makes it Prolog and not a rule.'-[Arrow], nl ],
    right_arrows.
finding(unknown_arrow(Arrow)) -->
    [ 'CHR has no arrow ~w. '-[Arrow] ],
    right_arrows.
finding(misspelt_operator(Written, Meant)) -->
    [ 'Prolog has no operator ~w. Did you mean ~w?'-[Written, Meant] ].
finding(priority_without_import) -->
    [ 'To write Priority :: Rule, add: :- use_module(library(chrx/priorities)).' ].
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
finding(constructor_separator(Type, Separator)) -->
    [ 'The type ~p has ~w between its constructors. Write ; there.'-[Type, Separator] ].
finding(empty_type(Name = Type)) -->
    !,
    [ 'This does not define ~p. Write ~p == ~p for an alias, or give its constructors after --->.'-[Name, Name, Type] ].
finding(empty_type(Type)) -->
    [ 'The type ~p has no values. Give its constructors after --->.'-[Type] ].
finding(undefined_type(Type, Known)) -->
    [ 'The type ~p is not defined.'-[Type] ],
    (   { usual_type(Type, Usual) }
    ->  [ ' Did you mean ~p?'-[Usual] ]
    ;   { usual_definition(Type, Definition) }
    ->  [ ' To define it, add: :- chr_type ~w.'-[Definition] ]
    ;   { memberchk(Type, [atom, atomic, string, text, compound, callable, var, nonvar, ground]) }
    ->  [ ' No built-in type checks for that. Write any.' ]
    ;   suggestion(Type, Known)
    ->  []
    ;   [ ' Define it with chr_type.' ]
    ).
finding(type_not_ground(Type)) -->
    [ 'The type ~p has a variable in it. Write any there.'-[Type] ].
finding(outside_type(Term, Type)) -->
    [ '~p is not of type ~p. Change the term, or the declaration.'-[Term, Type] ].
finding(type_clash(Variable, First, Second)) -->
    [ '~p is used both as ~p and as ~p. Change the rule, or a declaration.'-[Variable, First, Second] ].

right_arrows -->
    [ 'Write ==> for a rule that keeps its heads, or <=> for one that removes them.' ].

cure(missing, Indicator) -->
    [ ' Add: :- chr_constraint ~q.'-[Indicator] ].
cure(misspelt(Meant), Indicator) -->
    [ ' Did you mean ~q? If not, add: :- chr_constraint ~q.'-[Meant, Indicator] ].
cure(other_arity(Declared), _) -->
    [ ' Did you mean ~q? Change the number of arguments, or declare both.'-[Declared] ].
cure(predicate, Indicator) -->
    [ nl, 'Prolog has a predicate ~q. To call it, move it to the guard: Heads <=> Guard | Body.'-[Indicator], nl,
      'To match on a constraint of that name, add: :- chr_constraint ~q.'-[Indicator]
    ].
cure(other_file(File), _) -->
    [ nl, 'It is declared in ~w, and only rules of that file can have it as a head.'-[File], nl,
      'Move the rule there, or join the files with include/1.'
    ].

misplaced(test) -->
    [ 'It is a test, so move it to the guard: Heads <=> Guard | Body.' ].
misplaced(builtin) -->
    [ 'It is a builtin. To call it, move it to the guard: Heads <=> Guard | Body. A constraint needs another name.' ].
misplaced(backslash) -->
    [ 'A rule that removes some of its heads needs <=>, not ==>, and has a single \\ between kept and removed heads.' ].
misplaced(slash) -->
    [ 'A head is written with its arguments, and the sign between kept and removed heads is \\.' ].
misplaced(negation) -->
    [ 'A rule cannot match on the absence of a constraint. Put a rule for its presence first, or test in the guard.' ].
misplaced(choice) -->
    [ 'Write one rule for each alternative.' ].
misplaced(bar) -->
    [ 'The guard comes after the arrow: Heads <=> Guard | Body.' ].
misplaced(colon) -->
    [ 'A head has no module, and the name of a rule is followed by @.' ].
misplaced(list) -->
    [ 'Separate the heads by commas, without brackets.' ].
misplaced(nothing) -->
    [ 'A rule starts from a constraint. Declare one, such as start/0, and call it.' ].
misplaced(arrow) -->
    [ 'A rule has one arrow, and its conditions go in the guard: Heads <=> Guard | Body.' ].

% What must_be/2 or another language calls a built-in type.
usual_type(Type, Usual) :-
    member(Usual-Names, [ int-[integer, long], natural-[nonneg, nat, positive_integer], float-[double, real],
                          number-[num, numeric, rational], any-[term], chr_enum(Values)-[oneof(Values), enum(Values)]
                        ]),
    memberchk(Type, Names).

usual_definition(list, 'list ---> [] ; [any|list]').
usual_definition(list(_), 'list(T) ---> [] ; [T|list(T)]').
usual_definition(bool, 'bool ---> true ; false').
usual_definition(boolean, 'boolean ---> true ; false').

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
