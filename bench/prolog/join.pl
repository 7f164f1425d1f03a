% goal: bench(A, B, C)
% The triangles in a graph of 100,000 edges, which `go run ./bench` adds as facts.
bench(A, B, C) :- edge(A, B), edge(B, C), edge(C, A).
