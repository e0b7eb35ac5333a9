:- module(chrx_forms, [chr_term/3]).

/** <module> Tell a file's CHR terms from its Prolog
*/

:- set_module(base(system)).

:- autoload(options, [is_option/1]).

%!  chr_term(+Term:callable, +Module:atom, -Kind:oneof([rule, declaration, old])) is semidet.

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
