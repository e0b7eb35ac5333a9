:- module(chrx_observing, [observed/6, end_as/1, outcome_text/2]).

/** <module> Run a goal under the profiler or the replay

Both tools *observe* a goal: they swap the code of every program for a variant that counts or reports, call the goal
once, and swap the code back. The tool gets to finish its report however the goal ends, even by an abort or halt/1.
Only one goal is observed at a time in a thread.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- use_module(library(error), [must_be/2, permission_error/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../runtime/programs', [loaded_program/4]).
:- use_module(tracing, [resume_tracing/0]).
:- use_module('../variants/variants', [switch_variant/2]).

:- meta_predicate observed(+, 0, 0, 0, 1, -).
:- multifile chrx_programs:installed/1.
:- at_halt(end_at_halt).

%!  observed(+Variant:atom, :Start:callable, :Goal:callable, :Succeeded:callable, :Finish:callable, -Outcome:any) is det.
%
%   Calls Goal once, and then Succeeded if it has. Outcome is `true`, `false` or exception(Ball), and Finish gets it even
%   after an abort or a halt. A cleanup handler would not do: at the toplevel, an error starts the debugger first.

observed(Variant, Start, Goal, Succeeded, Finish, Outcome) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    ( observer(_, _, _) -> permission_error(nest, chrx_profile_or_replay, Goal) ; true ),
    catch(( forall(loaded_program(Key, _, _, _), switch_variant(Key, Variant)), once(Start) ),
          Early,
          ( resume_tracing, throw(Early) )),
    current_output(Out),
    b_setval(chrx_observer, observer(Variant, Finish, Out)),
    (   catch_with_backtrace(( Goal, Succeeded ), Ball, end(exception(Ball), Finish))
    ->  ( var(Ball) -> Outcome = true, end(true, Finish) ; Outcome = exception(Ball) )
    ;   Outcome = false,
        end(false, Finish)
    ).

observer(Variant, Finish, Out) :-
    nb_current(chrx_observer, observer(Variant, Finish, Out)).

end(Outcome, Finish) :-
    b_setval(chrx_observer, none),
    call_cleanup(once(call(Finish, Outcome)), resume_tracing).

% For the versions of SWI-Prolog in which halt/1 does not raise this.
end_at_halt :-
    (   observer(_, Finish, Out)
    ->  set_output(Out),
        end(exception(unwind(halt(_))), Finish)
    ;   true
    ).

chrx_programs:installed(Key) :-
    observer(Variant, _, _),
    switch_variant(Key, Variant).

%!  end_as(+Outcome:any) is semidet.
%
%   Succeeds, fails or throws, as the observed goal did.

end_as(true).
end_as(exception(Ball)) :-
    throw(Ball).

%!  outcome_text(+Outcome:any, -Text:string) is det.
%
%   Text is a sentence that says how the observed goal ended.

outcome_text(true, "The goal succeeded.").
outcome_text(false, "The goal failed.").
outcome_text(exception(Ball), Text) :-
    (   subsumes_term(unwind(halt(_)), Ball)
    ->  Text = "The goal called halt."
    ;   ( is_interrupt(Ball) -> Verb = "was interrupted:" ; Verb = "raised" ),
        ( Ball = error(Formal, _) -> true ; Formal = Ball ),
        format(string(Text), "The goal ~w ~W", [Verb, Formal, [quoted(true), max_depth(10), spacing(next_argument)]])
    ).

is_interrupt(Ball) :-
    member(Interrupt, ['$aborted', unwind(_), time_limit_exceeded, time_limit_exceeded(_), error(signal(_, _), _)]),
    subsumes_term(Interrupt, Ball).
