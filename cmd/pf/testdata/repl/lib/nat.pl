nat(z).
nat(s(N)) :- nat(N).
