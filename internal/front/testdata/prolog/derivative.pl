% Expressions that are built as data and then given to is/2.
d(x, 1).
d(n(_), 0).
d(U + V, A + B) :- d(U, A), d(V, B).
d(U * V, A * V + U * B) :- d(U, A), d(V, B).
d(-U, -A) :- d(U, A).

at(X, x, X).
at(_, n(N), N).
at(_, 0, 0).
at(_, 1, 1).
at(X, U + V, A + B) :- at(X, U, A), at(X, V, B).
at(X, U * V, A * B) :- at(X, U, A), at(X, V, B).
at(X, -U, -A) :- at(X, U, A).

combine(A, B, A + B).
combine(A, B, A - B).
combine(A, B, A // B) :- B =\= 0.
combine(A, B, max(A, B)).

?- d(x * x * x + -(n(5) * x), D), at(2, D, E), V is E.
?- combine(7, -2, E), combine(9, E, F), V is F, F > 0.
?- E = 1 + 2, E =:= 3, X is E * E.
