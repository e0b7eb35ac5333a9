:- module(chrx_newer_partners, [find_newer_partners/2, reach/4]).

/** <module> Find the occurrences that can meet a partner newer than the active constraint

    up_to(_) ==> fib(0, 1), fib(1, 1).
    up_to(U), fib(N, A), fib(M, B) ==> ...

An up_to/1 comes to the second rule after the first has added two fib/2. Those are newer than it, and have already tried
the second rule with it as their partner. So that occurrence has to avoid firing the same combination again. An
occurrence that meets only older partners needs no such care. Van Weert, "Optimization of CHR propagation rules",
section 3.2, calls it *unobserved*, and option `observation` switches this analysis.

An occurrence meets only older partners if no body that runs before it can lead to a call of a partner's symbol. Its own
body counts only if the rule has three heads or more: a loop sees just the candidates that were there when it began, but
an inner loop can begin after the body has run.

Adds these facts:

  - meets_newer_partner(Rule, Position).
  - effects(Symbol): all that the guards and bodies of the symbol's occurrences can do directly, as in effects.pl.
*/

:- set_module(base(system)).

:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module('../../program/facts', [program_fact/3, program_with_facts/3]).
:- use_module('../../program/heads', [head_and_partners/4, head_indicator/2, is_kept/1]).
:- use_module('../../program/program',
              [is_enabled/2, program_symbols/2, rule_effects/2, rule_number/2, symbol_indicator/2]).
:- use_module(effects, [has_pure_guard/1]).
:- use_module(tried_occurrences, [tried_occurrences/3]).

% Past this many symbols, anything is taken to be in reach.
most_symbols(32).

%!  find_newer_partners(+Program0:compound, -Program:compound) is det.
%
%   Adds the facts that are described above.

find_newer_partners(Program0, Program) :-
    program_symbols(Program0, Symbols),
    findall(Fact, ( member(Symbol, Symbols), effects_fact(Program0, Symbol, Fact) ), Effects),
    program_with_facts(Effects, Program0, Program1),
    phrase(foldl(symbol_facts(Program1), Symbols), Facts),
    program_with_facts(Facts, Program1, Program).

effects_fact(Program, Symbol, effects(Indicator)-Effects) :-
    symbol_indicator(Symbol, Indicator),
    tried_occurrences(Program, Indicator, Occurrences),
    findall(Effect, ( member(Rule-_, Occurrences), firing_effects(Rule, Own), member(Effect, Own) ), All),
    sort(All, Effects).

firing_effects(Rule, Effects) :-
    (   has_pure_guard(Rule)
    ->  rule_effects(Rule, Effects)
    ;   Effects = [anything]
    ).

symbol_facts(Program, Symbol) -->
    { symbol_indicator(Symbol, Indicator),
      tried_occurrences(Program, Indicator, Occurrences)
    },
    occurrence_facts(Occurrences, Program, []).

occurrence_facts([], _, _) -->
    [].
occurrence_facts([Rule-Position|Occurrences], Program, Before) -->
    { head_and_partners(Rule, Position, Active, Partners),
      (   is_kept(Active)
      ->  firing_effects(Rule, Effects),
          reach(Effects, Program, Before, After)
      ;   After = Before
      ),
      ( Partners = [_] -> Added = Before ; Added = After )
    },
    (   { member(Partner, Partners),
          head_indicator(Partner, Indicator),
          ( Added == anything ; memberchk(Indicator, Added) ; \+ is_enabled(Program, observation) )
        }
    ->  { rule_number(Rule, Number) },
        [meets_newer_partner(Number, Position)-true]
    ;   []
    ),
    occurrence_facts(Occurrences, Program, After).

%!  reach(+Effects:list, +Program:compound, +Reach0:any, -Reach:any) is det.
%
%   A *reach* is the list of the symbols that may get called, or `anything`. Reach is Reach0 together with all that
%   Effects can lead to, directly or through other rules.

reach([], _, Reach, Reach).
reach([Effect|Effects], Program, Reach0, Reach) :-
    (   ( Reach0 == anything ; Effect == anything ; length(Reach0, Count), most_symbols(Count) )
    ->  Reach = anything
    ;   Effect = calls(Indicator),
        \+ memberchk(Indicator, Reach0)
    ->  program_fact(Program, effects(Indicator), Own),
        reach(Own, Program, [Indicator|Reach0], Reach1),
        reach(Effects, Program, Reach1, Reach)
    ;   reach(Effects, Program, Reach0, Reach)
    ).
