:- module(chrx_priorities, [op(1200, xfy, ::)]).

/** <module> Write a rule's priority in front of it

    :- use_module(library(chrx)).
    :- use_module(library(chrx/priorities)).

    D + 2 :: relax @ dist(V, D), edge(V, C, W) ==> E is D + C, dist(W, E).

That is the same as `pragma priority(D + 2)`. library(chrx) leaves the operator out, since programs have their own uses
for it.
*/

:- set_module(base(system)).
