pair(A, B) :- member(A, [7,-7,6,-6,0,1,-1]), member(B, [2,-2,3,-3,1]).

fact(0, 1).
fact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G.

collatz(1, 0).
collatz(N, Steps) :-
    N > 1,
    ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ),
    collatz(M, S), Steps is S + 1.

grade(N, G) :- ( N >= 90 -> G = a ; N >= 70, N =\= 77 -> G = b ; (N < 0 ; N =:= 13) -> fail ; G = c ).

mixed(N, X) :- ( X = first ; N > 0 -> X = second ; X = third ; X = fourth ).

?- pair(A, B), Q is A // B, D is A div B, M is A mod B, R is A rem B.
?- pair(A, B), L is min(A, B), H is max(A, B), G is gcd(A, B), S is sign(A) * abs(B - 1).
?- pair(A, B), And is A /\ B, Or is A \/ B, Xor is A xor B, Not is \ A.
?- pair(A, B), L is A << abs(B), R is A >> abs(B), P is A ^ abs(B), Z is A ** 0.
?- X is 10 - 3 - 2, Y is 10 - (3 - 2), Z is 2 * (3 + 4) mod 5, W is - (2 + 3) * - 2, V is 100 // (7 // 2) // -4.
?- X is 3 * (7 rem 4) - (8 rem 3), Y is 2 ^ 3 ^ 2, Z is -1 ^ -3.
?- fact(30, F), Q is -F // 7 ^ 20, R is -F rem 7 ^ 20.
?- collatz(27, Steps).
?- member(N, [95,77,71,13,-1,5]), grade(N, G).
?- member(N, [0,1]), mixed(N, X).
?- member(N, [1,2]), ( N > 1 -> X = big ).
?- pair(A, B), A =:= B.
?- pair(A, B), A =\= B, A =< B, B >= 2.
?- 3 is 1 + 2.
?- 1 + 2 = 3.
?- X is 0'a + 0x1F + 0o17 + 0b101 + 36'z + 1_000 + 0''' + 0'\n + 007.
