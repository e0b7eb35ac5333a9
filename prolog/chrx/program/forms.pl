:- module(chrx_forms, [chr_term/3, may_be_slip/1, changed_operator/4]).

/** <module> Tell a file's CHR terms from its Prolog

The loader asks about every term of a file, long before the compiler is loaded. So this module looks only at the
outermost functors, and leaves it to compiler/syntax/ to find what is wrong inside a term.
*/

:- set_module(base(system)).

:- use_module(operators, []).
:- autoload(options, [is_option/1]).

%!  chr_term(+Term:callable, +Module:atom, -Kind:oneof([rule, declaration, old])) is semidet.
%
%   Term, which was read for Module, is for the CHR compiler. Kind is `old` for the declarations of early CHR systems.

chr_term('@'(_, _), _, rule).
chr_term('::'(_, _), Module, rule) :-
    current_op(1200, xfy, Module:(::)).
chr_term(pragma(_, _), _, rule).
chr_term('<=>'(_, _), _, rule).
chr_term('==>'(_, _), _, rule).
chr_term(chr_type(_), _, declaration).
chr_term(constraints(Specifiers), _, declaration) :-
    once(( subsumes_term(_/_, Specifiers) ; subsumes_term((_/_, _), Specifiers) )).
chr_term(handler(_), _, old).
chr_term(rules(_), _, old).
chr_term(option(Name, _), _, old) :-
    is_option(Name).
chr_term((:- Directive), _, declaration) :-
    nonvar(Directive),
    memberchk(Directive, [ chr_constraint(_), constraints(_), chr_type(_), chr_option(_, _), chr_declaration(_),
                           chr_preprocessor(_)
                         ]).

%!  may_be_slip(+Term:any) is semidet.
%
%   Term is Prolog, but has a form in which compiler/validate/slips.pl may recognise a mistyped rule or declaration.

may_be_slip(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    (   Name/Arity == (:-)/2
    ->  Term = (Head :- Body),
        ( has_functor(Head, [(',')/2, (\)/2, (@)/2, '<=>'/2, '==>'/2]) ; has_functor(Body, ['<=>'/2, '==>'/2]) )
    ;   Name/Arity == (:-)/1
    ->  arg(1, Term, Directive),
        has_functor(Directive, ['<=>'/2, '==>'/2])
    ;   has_functor(Term, [ (=>)/2, (-->)/2, (->)/2, '--->'/2, (',')/2, (\)/2, ('|')/2, (;)/2, chr_constraint/1,
                            chr_option/2
                          ])
    ),
    !.

has_functor(Term, Indicators) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    memberchk(Name/Arity, Indicators).

%!  changed_operator(+Module:atom, +Name:atom, -Needed:compound, -Found:compound) is semidet.
%
%   Name is an infix operator of CHR, which Module has declared otherwise. Needed and Found are op/3 terms.

changed_operator(Module, Name, op(Priority, Type, Name), op(OwnPriority, OwnType, Name)) :-
    infix_operator(chrx_operators, Name, Priority, Type),
    infix_operator(Module, Name, OwnPriority, OwnType),
    Priority-Type \== OwnPriority-OwnType.

infix_operator(Module, Name, Priority, Type) :-
    current_op(Priority, Type, Module:Name),
    memberchk(Type, [xfx, xfy, yfx]),
    !.
