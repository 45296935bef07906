%% A gateway and an AF on OTP's diameter. It goes through one call that loses its bearer, and prints a line for each
%% message that it gets, with OTP's list of what is wrong with it.
%% erl -noshell -run client main connect|listen PORT ORIGIN-HOST
-module(client).
-export([main/1, peer_up/3, peer_down/3, pick_peer/4, prepare_request/3, prepare_retransmit/3, handle_answer/4,
         handle_error/4, handle_request/3]).
-include_lib("diameter/include/diameter.hrl").

-define(RX, 16777236).
-define(GX, 16777238).
-define(UE, <<10, 60, 0, 1>>).

main([Role, Port, Host]) ->
    register(script, self()),
    persistent_term:put(origin, #{'Origin-Host' => Host, 'Origin-Realm' => "otp.test"}),
    start(Role, list_to_integer(Port)),
    Gx = diameter:session_id(Host),
    Rx = diameter:session_id(Host),

    aar(Rx),
    ccr(Gx, 1, 0, #{'Framed-IP-Address' => [?UE], 'Called-Station-Id' => ["ims"], 'IP-CAN-Type' => [5],
                    'Network-Request-Support' => [1]}),
    aar(Rx),
    #{'Charging-Rule-Install' := [#{'Charging-Rule-Definition' := [#{'Charging-Rule-Name' := Name}]}]} = request(),
    Report = fun(Status) -> #{'Charging-Rule-Report' => [#{'Charging-Rule-Name' => [Name], 'PCC-Rule-Status' => [Status]}]} end,
    ccr(Gx, 2, 1, Report(2)),
    request(),
    ccr(Gx, 2, 2, Report(1)),
    request(),
    call(rx, 'STR', ?RX, Rx, #{'Termination-Cause' => 1}),
    ccr(Gx, 3, 3, #{}),
    diameter:stop_service(node),
    halt(0).

start(Role, Port) ->
    ok = diameter:start(),
    Application = fun(Name) ->
        {application, [{alias, Name}, {dictionary, Name}, {module, ?MODULE}, {answer_errors, callback}, {request_errors, callback}]}
    end,
    ok = diameter:start_service(node, maps:to_list(persistent_term:get(origin)) ++
        [{'Vendor-Id', 0}, {'Product-Name', "otp"}, {'Auth-Application-Id', [?RX, ?GX]}, {decode_format, map},
         Application(diameter_gen_base_rfc6733), Application(rx), Application(gx)]),
    diameter:subscribe(node),
    Loopback = {127, 0, 0, 1},
    {ok, _} = diameter:add_transport(node, case Role of
        "connect" -> {connect, [{transport_config, [{ip, Loopback}, {raddr, Loopback}, {rport, Port}]}]};
        "listen" -> {listen, [{transport_config, [{ip, Loopback}, {port, Port}, {reuseaddr, true}]}]}
    end),
    receive #diameter_event{info = Up} when element(1, Up) == up -> ok after 30000 -> error(no_peer) end.

aar(Session) ->
    Flow = #{'Flow-Number' => 1, 'Flow-Description' => ["permit in 17 from 10.60.0.1 4000 to 192.0.2.1 5000"]},
    Media = #{'Media-Component-Number' => 1, 'Media-Type' => [3], 'Media-Sub-Component' => [Flow],
              'Max-Requested-Bandwidth-UL' => [41000]},
    call(rx, 'AAR', ?RX, Session,
         #{'Framed-IP-Address' => [?UE], 'Specific-Action' => [2], 'Media-Component-Description' => [Media]}).

ccr(Session, Type, Number, More) ->
    call(gx, 'CCR', ?GX, Session, More#{'CC-Request-Type' => Type, 'CC-Request-Number' => Number}).

call(Alias, Command, Id, Session, More) ->
    Avps = More#{'Session-Id' => Session, 'Auth-Application-Id' => Id, 'Destination-Realm' => "ims.test"},
    show(diameter:call(node, Alias, [Command | maps:merge(persistent_term:get(origin), Avps)])).

request() ->
    receive #diameter_packet{} = Packet -> show(Packet) after 10000 -> error(no_request) end.

show(#diameter_packet{msg = [Command | Avps], errors = Errors}) ->
    io:format("~s errors=~0p ~0p~n", [Command, Errors, maps:remove('AVP', Avps)]),
    Avps.

handle_request(#diameter_packet{msg = [Command | #{'Session-Id' := Session}]} = Packet, _, _) ->
    script ! Packet,
    Answer = case Command of 'RAR' -> 'RAA'; 'ASR' -> 'ASA' end,
    {reply, [Answer | (persistent_term:get(origin))#{'Session-Id' => Session, 'Result-Code' => [2001]}]}.

peer_up(_, _, State) -> State.
peer_down(_, _, State) -> State.
pick_peer([Peer | _], _, _, _) -> {ok, Peer}.
prepare_request(Packet, _, _) -> {send, Packet}.
prepare_retransmit(Packet, _, _) -> {send, Packet}.
handle_answer(Packet, _, _, _) -> Packet.
handle_error(Reason, _, _, _) -> {error, Reason}.
