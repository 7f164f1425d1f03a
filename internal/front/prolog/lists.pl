% The library of pure Prolog. A program's own definition of any of these takes
% its place, except in the calls that they make to each other. Names that start
% with _ are private.

append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).

append([], []).
append([L|Ls], All) :- append(L, Rest, All), append(Ls, Rest).

member(X, [X|_]).
member(X, [_|T]) :- member(X, T).

select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).

select(X, [X|T], Y, [Y|T]).
select(X, [H|T], Y, [H|R]) :- select(X, T, Y, R).

last([X], X).
last([_,H|T], X) :- last([H|T], X).

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The disequality ends the count when the length is known and the list is not.
length(List, N) :- '_count_items'(List, 0, N).

'_count_items'([], N, N).
'_count_items'([_|T], K, N) :- dif(K, N), Next is K + 1, '_count_items'(T, Next, N).

nth0(I, List, X) :- '_item_at'(List, 0, I, X).

nth1(I, List, X) :- '_item_at'(List, 1, I, X).

% The item is compared first, because binding I wakes every disequality on it.
'_item_at'([H|_], K, I, X) :- X = H, I = K.
'_item_at'([_|T], K, I, X) :- dif(K, I), Next is K + 1, '_item_at'(T, Next, I, X).

% Fixing the length first makes these finish whichever list is given.
reverse(Xs, Ys) :- same_length(Xs, Ys), '_reverse_onto'(Xs, [], Ys).

'_reverse_onto'([], Ys, Ys).
'_reverse_onto'([H|T], Seen, Ys) :- '_reverse_onto'(T, [H|Seen], Ys).

permutation(Xs, Ys) :- same_length(Xs, Ys), '_arrange'(Xs, Ys).

'_arrange'([], []).
'_arrange'(Xs, [H|T]) :- select(H, Xs, Rest), '_arrange'(Rest, T).

between(Low, inf, X) :- '$range'(Low, X).
between(Low, infinite, X) :- '$range'(Low, X).
between(Low, High, X) :- dif(High, inf), dif(High, infinite), '$range'(Low, High, X).

numlist(Low, High, [Low]) :- Low =:= High.
numlist(Low, High, [Low|T]) :- Low < High, Next is Low + 1, numlist(Next, High, T).

sum_list(Xs, Sum) :- '_add_up'(Xs, 0, Sum).

sumlist(Xs, Sum) :- '_add_up'(Xs, 0, Sum).

'_add_up'([], Sum, Sum).
'_add_up'([X|T], SoFar, Sum) :- Next is SoFar + X, '_add_up'(T, Next, Sum).

max_list([X], X).
max_list([X,Y|T], Max) :- Z is max(X, Y), max_list([Z|T], Max).

min_list([X], X).
min_list([X,Y|T], Min) :- Z is min(X, Y), min_list([Z|T], Min).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).

maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).

maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).

foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).
