% A meta-interpreter that returns proofs, and type inference, which needs the occurs check.
rule(nat(0), []).
rule(nat(s(X)), [nat(X)]).
rule(plus(0, Y, Y), [nat(Y)]).
rule(plus(s(X), Y, s(Z)), [plus(X, Y, Z)]).

prove(Goal, by(Goal, Proofs)) :- rule(Goal, Body), maplist(prove, Body, Proofs).

type(Env, var(X), T) :- lookup(X, Env, T).
type(Env, fun(X, B), (A -> R)) :- type([X-A|Env], B, R).
type(Env, app(F, X), R) :- type(Env, F, (A -> R)), type(Env, X, A).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|Env], T) :- dif(X, Y), lookup(X, Env, T).

?- prove(plus(X, Y, s(s(0))), Proof).
?- type([], fun(x, fun(y, fun(z, app(app(var(x), var(z)), app(var(y), var(z)))))), T).
?- type([], fun(x, app(var(x), var(x))), T).
