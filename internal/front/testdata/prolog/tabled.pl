:- table path/2, same/2, expr//1, fib/2, flag/0.

edge(a, b). edge(b, c). edge(c, a). edge(c, d). edge(e, a).

path(X, Z) :- path(X, Y), edge(Y, Z).
path(X, Y) :- edge(X, Y).

parent(ann, bob). parent(ann, cy). parent(bob, di). parent(cy, ed).

same(X, Y) :- same(A, B), parent(A, X), parent(B, Y).
same(X, Y) :- parent(P, X), parent(P, Y).

expr(A - N) --> expr(A), [-, N].
expr(N) --> [N].

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.

flag.

?- flag, fib(200, F).
?- path(a, X).
?- path(X, d).
?- path(X, X).
?- path(d, X).
?- same(di, X).
?- phrase(expr(E), [1,-,2,-,3]).
