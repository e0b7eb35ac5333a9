:- module(chrx_operators,
          [ op(1200, xfx, @),
            op(1190, xfx, pragma),
            op(1180, xfx, <=>),
            op(1180, xfx, ==>),
            op(1150, fx, chr_constraint),
            op(1150, fx, chr_type),
            op(1150, fx, chr_declaration),
            op(1150, fx, chr_preprocessor),
            op(1150, fx, constraints),
            op(1150, fx, handler),
            op(1150, fx, rules),
            op(1150, fx, ?),
            op(1130, xfx, --->),
            op(1100, xfx, \),
            op(500, yfx, #)
          ]).

/** <module> The operators of CHR

They are in a module of their own so that the compiler and the tools can read and write rules without importing
library(chrx), which would have their own clauses taken for CHR.
*/

:- set_module(base(system)).
