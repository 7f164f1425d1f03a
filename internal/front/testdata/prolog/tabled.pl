:- table path/2, same/2, expr/3.

edge(a, b). edge(b, c). edge(c, a). edge(c, d). edge(e, a).

path(X, Z) :- path(X, Y), edge(Y, Z).
path(X, Y) :- edge(X, Y).

parent(ann, bob). parent(ann, cy). parent(bob, di). parent(cy, ed).

same(X, Y) :- same(A, B), parent(A, X), parent(B, Y).
same(X, Y) :- parent(P, X), parent(P, Y).

expr(A - N) --> expr(A), [-, N].
expr(N) --> [N].

?- path(a, X).
?- path(X, d).
?- path(X, X).
?- path(d, X).
?- same(di, X).
?- phrase(expr(E), [1,-,2,-,3]).
