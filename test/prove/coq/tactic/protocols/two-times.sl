input parent(@node, node).
assume oneParent: forall N A B T, parent(@N, A)@T /\ parent(@N, B)@T -> A = B.
theorem stable: forall N A B T U, parent(@N, A)@T /\ parent(@N, B)@U -> A = B.
