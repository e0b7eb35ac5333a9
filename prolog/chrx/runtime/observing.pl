:- module(chrx_observing, [observed/5, outcome_text/2]).

/** <module> Run a goal with every program in one variant
*/

:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(error), [must_be/2, permission_error/3]).
:- use_module(library(lists), [member/2]).
:- use_module(programs, [loaded_program/4]).
:- use_module(tracing, [resume_tracing/0]).
:- use_module(variants, [switch_variant/2]).

:- meta_predicate observed(+, 0, 0, 0, 1).
:- thread_local observing/0.

%!  observed(+Variant:atom, :Start:callable, :Goal:callable, :Succeeded:callable, :Finish:callable) is semidet.
%
%   As once/1. Finish gets `true`, `false` or exception(Ball), even after an abort. Succeeded runs before it. A cleanup
%   handler would not do: at the toplevel, an error starts the debugger first.

observed(Variant, Start, Goal, Succeeded, Finish) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    ( observing -> permission_error(nest, chrx_profile_or_replay, Goal) ; true ),
    catch(begin(Variant, Start), Early, ( resume_tracing, throw(Early) )),
    (   catch_with_backtrace(( Goal, Succeeded ), Ball, ( end(exception(Ball), Finish), throw(Ball) ))
    ->  end(true, Finish)
    ;   end(false, Finish),
        fail
    ).

begin(Variant, Start) :-
    forall(loaded_program(Key, _, _, _), switch_variant(Key, Variant)),
    once(Start),
    assertz(observing).

end(Outcome, Finish) :-
    retractall(observing),
    call_cleanup(once(call(Finish, Outcome)), resume_tracing).

%!  outcome_text(+Outcome:any, -Text:string) is det.

outcome_text(true, "The goal succeeded.").
outcome_text(false, "The goal failed.").
outcome_text(exception(Ball), Text) :-
    (   member(Interrupt, ['$aborted', unwind(_), time_limit_exceeded, time_limit_exceeded(_), error(signal(_, _), _)]),
        subsumes_term(Interrupt, Ball)
    ->  Format = "The goal was interrupted: ~W"
    ;   Format = "The goal raised ~W"
    ),
    ( Ball = error(Formal, _) -> true ; Formal = Ball ),
    format(string(Text), Format, [Formal, [quoted(true), max_depth(10), spacing(next_argument)]]).
