% goal: bench(First)
% Naive reverse of 5,000 items: 12.5 million resolutions.
app([], Y, Y).
app([H|T], Y, [H|Z]) :- app(T, Y, Z).

rev([], []).
rev([H|T], Z) :- rev(T, Y), app(Y, [H], Z).

bench(First) :- numlist(1, 5000, L), rev(L, [First|_]).
