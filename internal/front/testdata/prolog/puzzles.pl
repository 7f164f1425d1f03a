:- set_prolog_flag(double_quotes, chars).

hanoi(0, _, _, _) --> [].
hanoi(N, A, B, C) --> { N > 0, M is N - 1 }, hanoi(M, A, C, B), [A-B], hanoi(M, C, B, A).

other(west, east).
other(east, west).

cross(at(F,W,G,C), alone, at(T,W,G,C)) :- other(F, T).
cross(at(F,F,G,C), wolf, at(T,T,G,C)) :- other(F, T).
cross(at(F,W,F,C), goat, at(T,W,T,C)) :- other(F, T).
cross(at(F,W,G,F), cabbage, at(T,W,G,T)) :- other(F, T).

safe(at(F,W,G,C)) :- F = G ; dif(G, W), dif(G, C).

ferry(at(east,east,east,east), _, []).
ferry(State, Seen, [Move|Moves]) :-
    cross(State, Move, Next), safe(Next), maplist(dif(Next), Seen), ferry(Next, [Next|Seen], Moves).

palindrome(Word) :- reverse(Word, Word).

?- phrase(hanoi(3, a, b, c), Moves).
?- Start = at(west,west,west,west), ferry(Start, [Start], Moves).
?- member(W, ["level","lever"]), palindrome(W).
?- length(W, 3), palindrome(W).
