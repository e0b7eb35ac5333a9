% A Prolog loop over unbound variables, whose constraints each bind one and are gone at once. So all the time goes to
% calls from Prolog into the engine. This is the worst kind of program for chrx.
:- use_module(library(chrx)).
:- chr_constraint gate/3.

gate(open, In, Out) <=> Out = In.
gate(shut, _, Out) <=> Out = 1.
gate(State, In, Out1) \ gate(State, In, Out2) <=> Out1 = Out2.

wire([]).
wire([In|Ins]) :- gate(open, In, Out), gate(shut, _, Out), wire(Ins).

workload(boundary, 1000000).
run(N, Sum) :- length(Inputs, N), wire(Inputs), sum_list(Inputs, Sum).
