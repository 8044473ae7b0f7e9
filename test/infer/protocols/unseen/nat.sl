// Address translation. A packet is let in only to a host that has itself written to the packet's source, and its port is not a low one.
// false twin: `mapping(@N, Host, Remote, Port).` => `mapping(@N, Host, _, Port).`
const First = 1024.
input inside(@node, node).
message outbound(@node, node, ip, int).
message inbound(@node, ip, int).

n1 mapping(@N, Host, Remote, First + Own % 1000) :- outbound(@N, Host, Remote, Own), inside(@N, Host), Own >= 0.
n2 admitted(@N, Host, Remote, Port) :- inbound(@N, Remote, Port), mapping(@N, Host, Remote, Port).
n3 handed(@N, Host, Remote, Port) :- admitted(@N, Host, Remote, Port).

theorem solicited: forall N Host Remote Port T, honest(N) /\ handed(@N, Host, Remote, Port)@T
  -> Port >= First /\ inside(@N, Host)@T /\ exists Own, recv(N, outbound(@N, Host, Remote, Own))@T \/ outbound(@N, Host, Remote, Own)@(N, T).
