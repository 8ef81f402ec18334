$node_(0) set X_ 8.3
$node_(0) set Y_ -1.6
$node_(0) set Z_ 0
$ns_ at 0.0 "$node_(0) setdest 8.3 -1.6 14.72"
$ns_ at 1.0 "$node_(0) setdest 22.14 -1.6 13.84"
$ns_ at 2.0 "$node_(0) setdest 36.45 -1.6 14.32"
$node_(1) set X_ 12.3
$node_(1) set Y_ 98.4
$node_(1) set Z_ 0
$ns_ at 2.0 "$node_(1) setdest 12.3 98.4 13.03"
$ns_ at 3.0 "$node_(0) setdest 50.03 -1.6 13.57"
$ns_ at 3.0 "$node_(1) setdest 24.93 98.4 12.63"
$ns_ at 4.0 "$node_(0) setdest 63.57 -1.6 13.54"
$ns_ at 4.0 "$node_(1) setdest 37.38 98.4 12.45"
$ns_ at 5.0 "$node_(0) setdest 78.26 -1.6 14.69"
$ns_ at 5.0 "$node_(1) setdest 50.4 98.4 13.02"
$ns_ at 6.0 "$node_(1) setdest 63.01 98.4 12.61"
$ns_ at 7.0 "$node_(1) setdest 75.38 98.4 12.37"
$ns_ at 8.0 "$node_(1) setdest 85.36 98.4 9.97"
$ns_ at 9.0 "$node_(1) setdest 90.83 98.4 5.47"
$node_(2) set X_ 191.7
$node_(2) set Y_ 201.6
$node_(2) set Z_ 0
$ns_ at 9.0 "$node_(2) setdest 191.7 201.6 14.03"
$ns_ at 10.0 "$node_(1) setdest 97.34 99.37 6.67"
$ns_ at 10.0 "$node_(2) setdest 178.72 201.6 12.98"
$ns_ at 11.0 "$node_(1) setdest 101.19 104.36 6.62"
$ns_ at 11.0 "$node_(2) setdest 165.89 201.6 12.84"
$ns_ at 12.0 "$node_(1) setdest 101.6 111.76 7.43"
$ns_ at 12.0 "$node_(2) setdest 152.41 201.6 13.48"
$ns_ at 13.0 "$node_(1) setdest 101.6 121.4 9.64"
$ns_ at 13.0 "$node_(2) setdest 139.41 201.6 13.00"
$ns_ at 14.0 "$node_(1) setdest 101.6 133.56 12.16"
$ns_ at 14.0 "$node_(2) setdest 126.25 201.6 13.16"
$ns_ at 15.0 "$node_(1) setdest 101.6 146.33 12.77"
$ns_ at 15.0 "$node_(2) setdest 113.08 201.6 13.18"
$ns_ at 16.0 "$node_(1) setdest 101.6 159.05 12.72"
$ns_ at 17.0 "$node_(1) setdest 101.6 171.81 12.76"
$ns_ at 18.0 "$node_(1) setdest 101.6 184.06 12.25"
