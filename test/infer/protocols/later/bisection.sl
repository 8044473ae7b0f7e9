// A search for the largest packet that a path carries, by halving. The size that it settles on is within the first bounds.
// false twin: `range(@N, (Low + High) / 2, High)` => `range(@N, Low + High, High)`
const Least = 68.
const Most = 100.
input starts(@node).
input fits(@node).
input tooBig(@node).

m1 range(@N, Least, Most) :- starts(@N).
m2 range(@N, (Low + High) / 2, High) :- range(@N, Low, High), fits(@N), Low + 1 < High.
m3 range(@N, Low, (Low + High) / 2) :- range(@N, Low, High), tooBig(@N), Low + 1 < High.
m4 size(@N, Low) :- range(@N, Low, High), High <= Low + 1.

theorem bounded: forall N Size T, honest(N) /\ size(@N, Size)@T -> Least <= Size /\ Size <= Most.
