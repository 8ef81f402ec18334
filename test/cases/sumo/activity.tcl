$ns_ at 0.0 "$g(0) start"; # SUMO-ID: a
$ns_ at 6.0 "$g(0) stop"; # SUMO-ID: a
$ns_ at 2.0 "$g(1) start"; # SUMO-ID: b
$ns_ at 19.0 "$g(1) stop"; # SUMO-ID: b
$ns_ at 9.0 "$g(2) start"; # SUMO-ID: c
$ns_ at 16.0 "$g(2) stop"; # SUMO-ID: c
