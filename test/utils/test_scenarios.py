# SPDX-License-Identifier: GPL-2.0-only
"""Positions, traces, presence, loss models, shadowing, and the notes on them."""

import csv
import math
import re
import subprocess
import unittest

from programs import BIN, OWN, ROOT, SMALL, ProgramTest

SUMO = ROOT / "test/cases/sumo"
CARS = [f"--mobilityTrace={SUMO / 'mobility.tcl'}", "--side=trace", "--aps=8"]
QUICK = ["--simTime=0.05s", "--scheme=uc-full"]


def stand(*places):
    return "".join(
        f"$node_({k}) set X_ {x}\n$node_({k}) set Y_ {y}\n" for k, (x, y) in enumerate(places)
    )


def move(user, time, *target):
    return f'$ns_ at {time} "$node_({user}) setdest {" ".join(map(str, target))}"\n'


def switch(*users):
    """Each user's times are starts and stops in turn."""
    return "".join(
        f'$ns_ at {time} "$g({k}) {"stop" if i % 2 else "start"}"\n'
        for k, times in enumerate(users)
        for i, time in enumerate(times)
    )


class ScenarioTest(ProgramTest):
    def file(self, flag, text):
        return f"--{flag}={self.write(flag + '.txt', text)}"

    def places(self, run, role):
        rows = run.tables["nodes.csv"]
        return [(float(row["x"]), float(row["y"])) for row in rows if row["role"] == role]

    def place(self, *flags):
        return self.run_program("uplink", *QUICK, *flags)

    def assert_near(self, values, expected, delta):
        self.assertEqual(len(values), len(expected))
        for value, wanted in zip(values, expected):
            self.assertAlmostEqual(value, wanted, delta=delta, msg=values)


class PositionsTest(ScenarioTest):
    def test_every_form_gives_the_same_metres(self):
        for text in (
            "x_km,y_km\n0.1205,0.08\n0.3,-0.24\n",
            "site;Y (km);X (km);height (m)\na;0,08;0,1205;15\nb;-0,24;0,3;15\n",
            "x,y\nkm,km\n0.1205,0.08\n0.3,-0.24\n",
            "# Sites, in km\n0.1205 0.08\n0.3 -0.24\n",
            "# A 1 km square\n120.5 80\n300 -240\n",
            "x,y,unit\n0.1205,0.08,km\n300,-240,m\n",
            f"x_ft,y_ft\n{120.5 / 0.3048},{80 / 0.3048}\n{300 / 0.3048},{-240 / 0.3048}\n",
            "Easting,Northing\n120.5,80\n300,-240\n",
            "role,index,x,y\nap,0,120.5,80\nap,1,300,-240\nuser,0,5,5\n",
            "120.5+80i\n300-240i\n",
            "120.5 + 80i   300 - 240i\n",
            " (1.205e+02+8.0e+01j)\n (3.0e+02-2.4e+02j)\n",
            ",0\n0,(120.5+80j)\n1,(300-240j)\n",
            "# name: APpositions\n# type: complex matrix\n (120.5,80)\n (300,-240)\n",
        ):
            with self.subTest(text):
                run = self.place(self.file("apPositions", text))
                self.assert_near(sum(self.places(run, "ap"), ()), [120.5, 80, 300, -240], 1e-9)
                self.assertEqual(run.err, "")

    def test_what_is_ambiguous_is_refused(self):
        for text, cause in (
            ("x_km,y_km,z\n1,2,0.015\n", "z_m or z_km"),
            ("lat,lon\n-111.8,40.7\n", "no latitude"),
            ("48.137,11.575\n48.139,11.579\n", "lat,lon"),
            ("ap_x,ap_y,ue_x,ue_y\n10,20,30,40\n", "same coordinate"),
            ("time,x,y\n0,10,20\n1,30,40\n", "several times"),
            ("x_px,y_px\n10,20\n", "no columns named"),
            ("10+20i,30+40i\n50+60i,70+80i\n", "one x+iy in each row"),
            ("1O+20i\n50+60i\n", "line 1"),
        ):
            self.assert_refused(self.attempt("solve", self.file("uePositions", text)), cause)

    def test_degrees_share_one_recorded_projection(self):
        # At 60 degrees on WGS 84, a degree of latitude is 111,412 m, and of longitude 55,800 m.
        files = [
            self.file("apPositions", "lon,lat\n179.999,60\n-179.997,60\n"),
            self.file("uePositions", "Latitude (deg),Longitude (deg)\n60.002,179.999\n"),
        ]
        run = self.place(*files)
        found = sum(self.places(run, "ap") + self.places(run, "user"), ())
        self.assert_near(found, [0, 0, 223.2, 0, 0, 222.82], 0.02)
        for program in ("uplink", "solve", "validate"):
            run = self.run_program(program, *files, *SMALL[program][2:])
            record = (run.folder / f"run-cell-free-{program}.txt").read_text()
            self.assertIn("origin=60,179.999\n", record)
        mixed = [files[0], self.file("mobilityTrace", stand((10, 10)))]
        self.assert_refused(self.attempt("uplink", *mixed), "--origin")
        run = self.place(*mixed, "--origin=60.001,179.999")
        self.assert_near(self.places(run, "ap")[0], [0, -111.41], 0.02)

    def test_degrees_show_that_x_and_y_are_not_metres(self):
        for northing, distance, noted in ((731, 222.82, True), (222.5, 222.5, False)):
            text = f"lat,lon,x,y\n60.00001,10,5000,0\n60.00201,10,5000,{northing}\n"
            run = self.place(self.file("apPositions", text))
            self.assertAlmostEqual(math.dist(*self.places(run, "ap")), distance, delta=0.02)
            self.assertEqual("3.28 times" in run.err, noted)

    def test_all_programs_see_one_network(self):
        files = [
            self.file("apPositions", "0,0\n300,0\n150,200\n"),
            self.file("uePositions", "90,70\n200,30\n"),
        ]
        for more in (files, files[:1], files[1:], [*files, "--shadowing=shared"]):
            flags = [*more, "--scheme=uc-full"]
            se = self.run_program("solve", *flags).column("users.csv", "se")
            checked = self.run_program("validate", *flags, "--blocks=10")
            self.assert_near(checked.column("validation.csv", "closed_form_se"), se, 1e-9)
            run = self.place(*more, "--knowledge=perfect", "--speed=0")
            self.assert_near(run.column("flows.csv", "analytical_mbps"), [19 * s for s in se], 1e-5)
        self.assertNotEqual(
            self.places(self.place(*files, "--speed=9"), "user"), [(90, 70), (200, 30)]
        )

    def test_pairs_that_cannot_hold_are_refused(self):
        users = self.file("uePositions", "10,10\n")
        gains = self.file("gains", "-90,-95\n-99,-91\n")
        for program, flags, cause in (
            ("uplink", [users, CARS[0]], "--uePositions"),
            ("solve", [users, gains], "--uePositions"),
            ("solve", [users, "--ues=2"], "contradicts"),
            ("sweep", [users], "--uePositions"),
            ("sweep", ["--side=trace"], "--mobilityTrace"),
            ("uplink", ["--side=trace"], "--mobilityTrace"),
            ("uplink", ["--presence=trace"], "--mobilityTrace"),
            ("uplink", ["--presence=allways"], "always, trace"),
            ("uplink", [gains, f"--presence={SUMO / 'activity.tcl'}"], "belong together"),
            ("uplink", [f"--presence={SUMO / 'mobility.tcl'}"], "no start or stop"),
            ("uplink", [f"--mobilityTrace={SUMO / 'activity.tcl'}"], "--presence"),
            ("uplink", [self.file("presence", switch([2, 1]))], "stops while it is off"),
            ("solve", ["--lossModel=ns3::Node"], "--lossModel"),
            ("solve", ["--shadowing=some"], "shared"),
        ):
            self.assert_refused(self.attempt(program, *flags), cause)

    def test_traces_of_setdest_and_bonnmotion(self):
        # 30 m along and 40 m up at 10 m/s is 6 m/s along.
        text = "set god_ [God instance]\n$god_ set-dist 0 1 1\n" + stand((0, 5))
        trace = self.file("mobilityTrace", text + move(0, 0, 30, 5, 40, 10))
        run = self.place(trace)
        self.assert_near(self.places(run, "user")[0], [0.3, 5], 1e-6)
        self.assertIn("height of 40 m", run.err)


class PresenceTest(ScenarioTest):
    def test_cars_come_and_go_as_sumo_says(self):
        flags = [*CARS, "--simTime=10s", "--rate=96kbps", "--scheme=uc-full"]
        for source, seconds in (("trace", [5, 8, 1]), (SUMO / "activity.tcl", [6, 8, 1])):
            run = self.run_program("uplink", *flags, f"--presence={source}")
            self.assert_near(run.column("flows.csv", "present_s"), seconds, 0.01)
            self.assert_near(run.column("flows.csv", "sent_packets"), [10 * s for s in seconds], 1)
            self.assertEqual((run.column("flows.csv", "starved"), run.err), ([0, 0, 0], ""))
        for x, y in self.places(run, "ap"):
            self.assertTrue(8.3 <= x <= 191.7 and -1.6 <= y <= 201.6)
        self.assertRegex(self.place(*CARS).err, "user 2 enters only at 9 s.*--presence")
        self.assertEqual(self.place(*CARS, "--presence=always").err, "")

    def test_no_traffic_of_any_kind_while_absent(self):
        flags = ["--aps=6", "--side=150", "--pilotLength=3", "--objective=proportional-fair"]
        flags += [self.file("presence", switch([0.05, 0.2, 1.5], [50], [0, 0.1]))]
        flags += [f"{OWN}CellFreeChannel::Bandwidth=1e6", "--period=20ms"]
        for traffic in ("udp", "bursty", "saturated", "tcp"):
            runs = [
                self.run_program("uplink", *flags, f"--traffic={traffic}", f"--simTime={end}")
                for end in (0.2001, 1.49, 2.5)
            ]
            left, away, back = (run.column("flows.csv", "sent_packets") for run in runs)
            self.assertEqual((left, left[1]), (away, 0), traffic)
            self.assertEqual(runs[1].column("flows.csv", "pending_packets"), [0, 0, 0], traffic)
            self.assertEqual(back[1:], away[1:], traffic)
            received = [run.column("flows.csv", "received_packets")[0] for run in runs]
            self.assertGreater(received[2], received[1] + 10, traffic)
            for row in runs[2].tables["flows.csv"]:
                ends = sum(int(row[f"{end}_packets"]) for end in ("received", "dropped", "pending"))
                self.assertEqual((int(row["sent_packets"]), row["starved"]), (ends, "0"), traffic)

    def test_absent_users_hold_no_pilot_and_count_in_no_objective(self):
        rows = [(-90, -99), (-101, -92), (-95, -96)]
        for rule in ("greedy", "round-robin"):
            for objective in ("sum-se", "max-min", "proportional-fair"):
                flags = [f"--pilots={rule}", f"--objective={objective}", "--pilotLength=2"]
                flags += ["--simTime=0.05s", "--knowledge=perfect", "--energyBudget=1"]
                two = self.file("gains", "".join(f"{a},{b}\n" for a, b in rows))
                alone = self.run_program("uplink", *flags, two)
                four = self.file("gains", "".join(f"{a},-80,{b},-150\n" for a, b in rows))
                presence = self.file("presence", switch([0], [9], [0], [9]))
                run = self.run_program("uplink", *flags, four, presence)
                first, second = alone.column("flows.csv", "analytical_mbps")
                rates = run.column("flows.csv", "analytical_mbps")
                self.assert_near(rates, [first, 0, second, 0], 0.01 * first)
                for name in ("actual_sum_se", "predicted_sum_se"):
                    sums = [each.column("control.csv", name) for each in (run, alone)]
                    self.assert_near(*sums, 0.01)
                with (run.folder / "last-decision/users.csv").open() as file:
                    pilots = [row["pilot"] for row in csv.DictReader(file)]
                self.assertNotEqual(pilots[0], pilots[2])
                self.assertEqual(run.err, "")

    def test_columns_and_headers_that_hold_no_gains(self):
        clean = self.run_program("solve", self.file("gains", "-90,-110\n-112,-95\n-101,-104\n"))
        for text in (
            "ap,UE0,UE1,note\nAP0,-90,-110,roof\nAP1,-112,-95,\nAP2,-101,-104,\n",
            "UE0,UE1,noise_dbm,mean\n-90,-110,-94,-100\n-112,-95,-94,-103\n-101,-104,-94,-102\n",
            ",gain,gain\nuser,0,1\nap,,\n0,-90,-110\n1,-112,-95\n2,-101,-104\n",
            ",gain,gain,gain\nap,0,1,2\nuser,,,\n0,-90,-112,-101\n1,-110,-95,-104\n",
            "gain_ap0,gain_ap1,gain_ap2\n-90,-112,-101\n-110,-95,-104\n",
        ):
            run = self.run_program("solve", self.file("gains", text))
            self.assertEqual(run.tables["users.csv"], clean.tables["users.csv"], text)
        ids = self.file("gains", "101,90\n102,112\n103,101\n")
        run = self.run_program("solve", ids, "--gainUnit=loss-db")
        self.assertIn("counts up from 101", run.err)
        rows = "".join(f"{t},{m},{k},-5\n" for t in (0, 1) for m in range(3) for k in range(2))
        run = self.attempt("solve", self.file("gains", rows), "--gainUnit=over-noise-db")
        self.assertIn("ap,user,gain", run.err)

    def test_sites_with_a_partly_filled_column(self):
        sites = self.file("apPositions", "name,x,y,comment\na,0,0,roof\nb,400,30,\nc,50,380,\n")
        first = self.run_program("uplink", sites, "--ues=2", "--simTime=0.05s")
        roles = [row["role"] for row in first.tables["nodes.csv"]]
        self.assertEqual((roles.count("ap"), len(roles)), (3, 5))
        flags = [f"--{kind}Positions={first.folder / 'nodes.csv'}" for kind in ("ap", "ue")]
        self.assertEqual(len(self.run_program("solve", *flags).tables["users.csv"]), 2)

    def test_a_far_origin_and_a_frequency_in_gigahertz_get_notes(self):
        sites = self.file("apPositions", "lat,lon\n48.1,11.5\n48.103,11.504\n")
        run = self.run_program("solve", sites, "--ues=2", "--origin=11.5,48.1")
        self.assertRegex(run.err, r"--origin is 5\d\d\d km")
        run = self.run_program("solve", "--lossModel=ns3::FriisPropagationLossModel[Frequency=3.5]")
        self.assertIn("frequency is in Hz", run.err)

    def test_absent_users_need_no_place(self):
        flags = [self.file("gains", "-90,-91,-92\n"), "--usersPerAp=1", "--energyBudget=1"]
        flags += [self.file("presence", switch([0, 0.2], [0.21, 0.5], [0.51])), "--simTime=0.8s"]
        for knowledge in ("estimated", "perfect"):
            run = self.run_program("uplink", *flags, f"--knowledge={knowledge}")
            self.assertGreater(min(run.column("flows.csv", "received_packets")), 10, knowledge)

    def test_a_newcomer_that_stays_unserved_is_starved(self):
        flags = [self.file("gains", "-90,-Inf\n-95,-Inf\n"), "--simTime=0.4s"]
        flags += [self.file("presence", switch([0], [0.1]))]
        run = self.run_program("uplink", *flags)
        self.assertEqual(run.column("flows.csv", "starved"), [0, 1])
        self.assertIn("--period=0", self.run_program("uplink", *flags, "--period=0").err)
        self.assertIn("first enters at 7 s", self.place(self.file("presence", switch([7]))).err)


class LossTest(ScenarioTest):
    def se(self, *flags):
        return self.run_program("solve", "--scheme=uc-full", *flags).column("users.csv", "se")

    def test_a_model_by_flag_takes_the_heights(self):
        friis = 20 * math.log10(299792458 / 2e9 / (4 * math.pi * 130))
        placed = self.se(
            self.file("apPositions", "x,y,z\n0,0,52\n"),
            self.file("uePositions", "x,y,z\n120,0,2\n"),
            "--lossModel=ns3::FriisPropagationLossModel",
            "--ns3::FriisPropagationLossModel::Frequency=2e9",
        )
        self.assert_near(placed, self.se(self.file("gains", str(friis))), 1e-9)

    def test_every_model_of_ns3_runs_or_is_refused(self):
        types = re.findall(r"ns3::\w+LossModel", self.small("solve", "--PrintTypeIds").out)
        ran = set()
        for model in types:
            for program, more in (("solve", []), ("uplink", [QUICK[0], "--shadowing=shared"])):
                run = self.attempt(program, *SMALL["solve"], *more, f"--lossModel={model}")
                if run.status == 0:
                    ran.add((program, model[5:-20]))
                else:
                    self.assert_refused(run, "--lossModel")
        for name in ("HybridBuildings", "OkumuraHata", "ThreeGppUma", "ThreeGppV2vUrban", "Jakes"):
            self.assertLessEqual({("solve", name), ("uplink", name)}, ran)

    def test_users_at_one_spot_share_their_shadowing(self):
        spot = [self.file("uePositions", "500,500\n500,500\n"), "--side=1000"]
        for model in ("", "ns3::LogDistancePropagationLossModel"):
            flags = [*spot, f"--lossModel={model}"]
            shared, apart, none = (
                self.se(*flags, f"--shadowing={mode}") for mode in ("shared", "independent", "none")
            )
            self.assertAlmostEqual(*shared, 12)
            self.assertNotAlmostEqual(*apart, 3)
            self.assertNotAlmostEqual(shared[0], none[0], 3)
        self.assertEqual(self.se("--shadowing=none"), self.se(f"{OWN}ShadowingLossModel::Sigma=0"))
        self.assertEqual(self.se("--shadowing=independent"), self.se())
        uma = "--lossModel=ns3::ThreeGppUmaPropagationLossModel"
        own = "--ns3::ThreeGppPropagationLossModel::ShadowingEnabled="
        self.assertEqual(self.se(uma, "--shadowing=none"), self.se(uma, own + "false"))
        self.assertEqual(self.se(uma, "--shadowing=independent"), self.se(uma))
        self.assert_refused(self.attempt("solve", uma, "--shadowing=none", own + "true"), "own")

    def test_the_street_canyon_follows_tr_38_901(self):
        out = subprocess.check_output([BIN / "cell-free-street-canyon"], text=True)
        gains = [float(gain) for gain in re.findall(r"gain of (\S+) dB", out)]
        expected = []
        for x in (-40, -20, 0, 20, 40):
            decades, carrier = math.log10(math.hypot(x, 120, 8.5)), math.log10(3.5)
            hidden = 22.4 + 35.3 * decades + 21.3 * carrier
            expected.append(-(hidden if x else 32.4 + 21 * decades + 20 * carrier))
        self.assert_near(gains, expected, 0.02)


class NotesTest(ScenarioTest):
    def test_notes_give_the_figure(self):
        aps = self.file("apPositions", "x,y\n5000,0\n5200,0\n")
        run = self.run_program("solve", aps, self.file("uePositions", "0,0\n"))
        self.assertIn("5000 m from the nearest AP", run.err)
        trace = self.file("mobilityTrace", stand((5100, 0)) + move(0, 0.1, 9000, 0, 1000))
        self.assertEqual(self.place(aps, trace).err, "")
        self.assertIn("800 m from the nearest AP at 1 s", self.place(aps, trace, "--simTime=1").err)

        trace = self.file("mobilityTrace", stand((0, 0)) + move(0, 0, 300, 300, 10))
        run = self.place(trace)
        inside = sum(max(place) <= 300 for place in self.places(run, "ap"))
        self.assertRegex(run.err, f"only {inside} of 50 APs.*--side=trace")
        self.assertEqual(self.place(trace, "--side=300").err, "")

        high = self.file("apPositions", "x,y,z\n0,0,300\n90,0,300\n")
        self.assertIn("height of 300 m", self.place(high).err)
        self.assertEqual(self.place(high, f"{OWN}ThreeSlopeLossModel::ApHeight=300").err, "")
        self.assertEqual(self.place(high, "--lossModel=ns3::FriisPropagationLossModel").err, "")
        self.assertIn("span only 2 m", self.place(self.file("apPositions", "3,3\n5,4\n")).err)
        self.assertIn("nearest AP", self.run_program("solve", "--side=100000").err)

    def test_ordinary_runs_have_none(self):
        for program in SMALL:
            for flags in ([], ["--shadowing=shared"], ["--side=2000"]):
                self.assertNotIn("Note:", self.small(program, *flags).err)


if __name__ == "__main__":
    unittest.main()
