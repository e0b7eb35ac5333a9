:- module(chrx_residuals, [variable_goals//1]).

/** <module> Show constraints as goals, for the toplevel and for copy_term/3

    ?- leq(A, B).
    leq(A, B).

The toplevel prints the whole store after each answer, ground constraints included. copy_term/3 gives only the
constraints that are connected to the variables of its term. Calling those goals puts the constraints on the copy.
*/

:- set_module(base(system)).
:- set_prolog_flag(generate_debug_info, false).

:- autoload(library(apply), [foldl/4]).
:- autoload(library(lists), [append/3]).
:- use_module(coexistence, [has_library_chr/0]).
:- use_module(foreign, [watchers/3]).
:- use_module(store, [shown_program/3, shown_store//0]).

:- create_prolog_flag(chr_toplevel_show_store, true, [type(boolean), keep(true)]).

:- residual_goals(store_goals).

% Once library(chr) is loaded, it lists our modules along with its own.
store_goals -->
    { current_prolog_flag(chr_toplevel_show_store, true),
      \+ has_library_chr
    },
    shown_store.

%!  variable_goals(+Variable:var)// is det.
%
%   The constraints that watch Variable or a variable of theirs, oldest first. It takes the attribute off all those
%   variables, so that copy_term/3, which undoes that, gets each constraint once. The toplevel has listed them already.

variable_goals(Variable) -->
    (   { prolog_current_frame(Frame),
          @(prolog_frame_attribute(Frame, parent_goal, translate_bindings(_, _, _, _, _)), '$toplevel')
        }
    ->  []
    ;   { connected([Variable], Watchers),
          sort(1, @<, Watchers, Distinct)
        },
        foldl(shown_goal, Distinct)
    ).

connected([], []).
connected([Variable|Variables], Watchers) :-
    (   get_attr(Variable, chrx_wakeup, _)
    ->  b_getval(chrx_state, State),
        watchers(State, Variable, Own),
        del_attr(Variable, chrx_wakeup),
        term_attvars(Own, Neighbours),
        append(Neighbours, Variables, Pending),
        append(Own, Others, Watchers),
        connected(Pending, Others)
    ;   connected(Variables, Watchers)
    ).

shown_goal(watcher(_, Key, Constraint)) -->
    (   { functor(Constraint, Name, Arity),
          shown_program(Key, Module, Symbols),
          memberchk(Name/Arity, Symbols)
        }
    ->  [Module:Constraint]
    ;   []
    ).
