# SPDX-License-Identifier: GPL-2.0-only
"""Another value of any flag or attribute changes the result, or the program says that it cannot.

The settings come from the programs' own help, so a new one is tried as soon as it exists.
"""

import os
import re
import shutil
import unittest
from concurrent.futures import ThreadPoolExecutor

from programs import ProgramTest

# Why a setting is accepted without a word, although these runs cannot show its effect.
UNSEEN = {
    "out": "it moves the files",
    "threads": "they share the work, and its help says so",
    "OptimizerType": "its other value needs a policy, which test_policy_process.py has",
    "policy": "test_policy_process.py has policies",
    "Controller::EstimateLifetime": "no report is lost in these runs",
}

# Of ns-3's own attributes, those of objects that a packet run has, but may not bring into play.
UNSEEN_OF_NS3 = (
    r"ns3::(Ipv4|Ipv4L3Protocol|UdpSocket|TcpSocket|TcpSocketBase|TcpL4Protocol|TcpCubic|"
    r"RttEstimator|RttMeanDeviation|QueueDisc|FqCoDelQueueDisc|PcapFileWrapper|"
    r"PointToPointNetDevice)::\w+|ns3::CoDelQueueDisc::MinBytes|ns3::\w+Application::Tos"
)

# Refused whatever the value: read-only attributes, all nodes off, the files of a sweep, and the
# parts that only a script can replace.
PARTS = ("::Scheduler", "::LinkAdaptation", "::ErrorModel", "::Association", "::PilotAssignment")
REFUSED = (
    r"::(Optimizer|TxQueue|..NetDevice::Enabled)$|^(gains|allocation|..Positions|origin|angles)$|"
    + f"({'|'.join(PARTS)})$"
)

# Other values, where a rule of thumb finds none that fits or matters.
OTHERS = {
    "adcBits|AdcBits": "2,high",
    "pilots|Pilots": "0,0,1,1",
    "userWeights|UserWeights": "1,9,0.1,3",
    "leastSe|LeastSe|leastDownlinkSe|LeastDownlinkSe": "1.2",
    "association|AssociationRule": "best-ap",
    "fronthaulRate|FronthaulRate": "350Mbps",
    "amplifierEfficiency|AmplifierEfficiency": "0.4",
    "wakeTime|WakeTime|delayTarget|DelayTarget": "4ms",
    "SleepSoundingInterval": "50ms",
    "noiseDbm": "-80",
    "angularSpread|AngularSpread|Heading|Speed": "25",
    "Carrier": "9e8",
    "AdcStepDraw|GainControlDraw": "0.05",
    "NoisePower": "1e-11",
    "effort|Effort": "0",
    "WarmEffort": "30",
    "Iterations|Patience|usersPerAp|UsersPerAp": "1",
    "RetryLimit|SmoothingTime": "0",
    "WrapSide|ClearDistance|FarDistance": "150",
    "NearDistance": "49",
    "DownlinkShare": "0.9",
    "downlinkPowerRule|DownlinkPowerRule": "max-min",
    "gainUnit": "loss-db",
    "Command|Descriptors": "3,4",
    "shard": "1/2",
    "study": "exhaustive",
    "rate": "1Mbps",
    "Mtu": "576",
    "MaxSize": "2p",
    "MaxBytes": "5000",
    "Bound": "0.01",
    "StopTime|StartTime": "50ms",
    "origin": "48.1,11.5",
    "PropagationLossModel|lossModel": "ns3::LogDistancePropagationLossModel",
}


def choose_other(name, default, text):
    for names, value in OTHERS.items():
        if re.fullmatch(names, name.rsplit(":", 1)[-1]):
            return value
    if default in ("true", "false"):
        return "true" if default == "false" else "false"
    if time := re.fullmatch(r"\+?([\d.e+]+)(ns|ms|s)", default):
        return f"{float(time[1]) / 2 or 2e7:.0f}ns" if time[2] == "ns" else "0.07s"
    if re.fullmatch(r"\d+", default):
        return str(int(default) // 2 if int(default) > 1 else 1 - int(default))
    if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", default):
        return repr(float(default) / 2)
    choices = re.findall(r"[\w-]+", text.rsplit(":", 1)[-1].replace(" or ", " "))
    return next((word for word in choices if word != default), None) if default in choices else None


class EverySettingTest(ProgramTest):
    settings = {}  # By program, since asking takes a process for each of ns-3's classes

    def list_settings(self, program):
        """Names with their defaults and help texts."""
        if program not in self.settings:
            self.settings[program] = list(self.ask_for_settings(program))
        return self.settings[program]

    def ask_for_settings(self, program):
        text = self.run_program(program, "--PrintHelp").out.split("General Arguments:")[0]
        for name, words, default in re.findall(r"(?m)^ +--(\w+): +(.*?)(?: \[(.*)\])?$", text):
            yield name, default, words
        # The other programs make no objects of ns-3 but loss models.
        groups = ["CellFree", "Propagation"] if program == "solve" else ["CellFree"]
        requests = [f"--PrintGroup={group}" for group in groups]
        for request in ["--PrintTypeIds"] if program == "uplink" else requests:
            for owner in re.findall(r"ns3::.*", self.run_program(program, request).out):
                text = self.attempt(program, f"--PrintAttributes={owner}").out
                yield from re.findall(rf"--({re.escape(owner)}::\w+)=\[(.*)\]\n +(.*)", text)

    def observe(self, program, flags):
        run = self.attempt(program, *flags)
        last = run.folder / "last-decision" / "users.csv"
        result = (
            run.tables,
            last.exists() and last.read_text(),
            (run.folder / "cpu.pcap").exists(),
            re.sub(r"[\d.]+ ms\n|Files: .*|Draw them .*|Read the angles .*\n", "", run.out),
        )
        shutil.rmtree(run.folder)
        return run, result

    def check(self, program, base, variants, names=""):
        """A setting that some scenario accepts in silence must change the result of one."""
        base = ["--aps=12", "--ues=4", "--side=400", "--usersPerAp=3", *base]
        gains = "".join(f"{-90 - m},{-110 + m},{-100 - m % 5},-105\n" for m in range(12))
        stored = self.run_program("solve", *base[:4], "--scheme=uc-ras-rpc").folder
        paths = {
            "gains": self.write("gains.csv", gains),
            "allocation": stored,
            "apPositions": self.write("aps.csv", "".join(f"{30 * m},50\n" for m in range(12))),
            "uePositions": self.write("ues.csv", "".join(f"{90 * k},80\n" for k in range(4))),
            "angles": self.write(
                "angles.csv", "".join(f"{i // 4},{i % 4},{i / 9}\n" for i in range(48))
            ),
            "presence": self.write(
                "activity.tcl", "".join(f'$ns_ at 0.0{k} "$g({k}) start"\n' for k in range(4))
            ),
            "mobilityTrace": self.write(
                "trace.tcl",
                "".join(f"$node_({k}) set X_ {k}0\n$node_({k}) set Y_ 5\n" for k in range(4)),
            ),
            "scheme": "uc-ras-sca",
            "energyBudget": "0.4",
        }
        scenarios = [[*base, *variant] for variant in variants]
        plain = [self.observe(program, flags) for flags in scenarios]
        self.assertEqual([run.status for run, _ in plain], [0] * len(plain))
        self.assertEqual(self.observe(program, scenarios[0])[1], plain[0][1], "runs repeat")

        def find_fault(setting):
            name, default, text = setting
            foreign = name.startswith("ns3::") and "cellfree" not in name
            if any(name.endswith(known) for known in UNSEEN) or re.fullmatch(UNSEEN_OF_NS3, name):
                if program == "uplink" or not foreign:
                    return None
            value = paths.get(name) or choose_other(name, default, text)
            value = {"Fronthaul": "udp"}.get(name.rsplit(":", 1)[-1], value)
            if value is None and not foreign and not name.endswith(("Optimizer", "Queue", *PARTS)):
                return f"{name}: this test knows no other value"
            silent = answered = False
            for flags, (_, expected) in zip(scenarios, plain):
                # The scenario's own flag for the same setting would contradict this one.
                own = f"--{name.rsplit(':', 1)[-1]}=".lower().replace("scheduling", "scheduler")
                others = [flag for flag in flags if not flag.lower().startswith(own)]
                run, result = self.observe(program, [*others, f"--{name}={value or 1}"])
                if others != flags:
                    expected = self.observe(program, others)[1]
                if run.status == 1 and len(run.err.splitlines()) == 1:
                    if "no effect" in run.err or foreign or re.search(REFUSED, name):
                        answered = True
                    if "no such object" in run.err or (foreign and program != "uplink"):
                        return None
                elif run.status != 0:
                    return f"{name}={value}: status {run.status}, {run.err}"
                elif f"Note: --{name} has no effect" in run.err:
                    answered = True
                    if result != expected:
                        return f"{name}={value}: it has an effect, against the note"
                elif result != expected:
                    return None
                else:
                    silent = True
            if silent:
                return f"{name}={value}: accepted and ignored"
            return None if answered else f"{name}={value}: the value does not fit: {run.err}"

        settings = self.list_settings(program)
        self.assertGreater(len(settings), 90)
        settings = [setting for setting in settings if re.search(names, setting[0])]
        self.assertTrue(settings)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            faults = [fault for fault in pool.map(find_fault, settings) if fault]
        self.assertFalse(faults, "\n".join(faults))

    SNAPSHOTS = [
        [],
        ["--scheme=uc-bpso-sca", "--energyBudget=0.3"],
        ["--aps=30", "--pilotLength=2", "--energyBudget=0.1"],
        ["--objective=least-energy", "--leastSe=0.5", "--fronthaulRate=350Mbps"],
    ]

    def test_solve(self):
        self.check("solve", [], self.SNAPSHOTS)

    def test_validate(self):
        self.check("validate", ["--blocks=20"], self.SNAPSHOTS)

    RADIO = "(?i)combiner|precoder|downlinkPower|weights$|quantizer|symbols$|adcBits"

    def test_solve_under_other_combiners(self):
        for combiner in ("lp-mmse", "p-mmse"):
            self.check("solve", [f"--combiner={combiner}", "--effort=2"], [[]], self.RADIO)

    def test_validate_with_the_downlink(self):
        for direction in ("downlink", "both"):
            self.check("validate", ["--blocks=20", f"--direction={direction}"], [[]], self.RADIO)

    FADING = r"(?i)(carrier(Mhz)?|\bslot(Duration)?|spread|angles|kFactor|ageing|:Heading|speed)$"

    def test_fading(self):
        variants = [["--angularSpread=9"], ["--kFactor=2", "--ageing=true", "--speed=40"]]
        for program, base in [
            ("solve", []),
            ("validate", ["--blocks=20"]),
            ("sweep", ["--study=schemes", "--drops=1", "--scheme=uc-full"]),
            ("uplink", ["--simTime=0.25s"]),
        ]:
            self.check(program, base, variants, self.FADING)

    def test_sweep_of_speed(self):
        base = ["--study=speed", "--drops=1", "--combiner=mr", "--effort=0"]
        self.check("sweep", base, [[]], "(?i)(Mhz|^slot|speed|coherenceLength|:Bandwidth)$")

    def test_sweep_of_combiners(self):
        base = ["--study=combiners", "--drops=1", "--effort=0"]
        self.check("sweep", base, [[]], "^(combiner|precoder|weights|adcBits|scheme|energyBudget)$")

    def test_sweep(self):
        self.check("sweep", ["--study=schemes", "--drops=2"], self.SNAPSHOTS)

    SAVING = ["--objective=least-energy", "--followTraffic=true", "--chargeSounding=true"]

    def test_uplink(self):
        self.check(
            "uplink",
            ["--simTime=0.25s", "--speed=30"],
            [
                [],
                ["--traffic=saturated", "--phy=signal", "--scheme=uc-bpso-sca"],
                ["--traffic=tcp", "--aps=30", "--pilotLength=2", "--energyBudget=0.1"],
                ["--traffic=bursty", "--rate=30Mbps", "--speed=0"],
                [*self.SAVING, "--fronthaulRate=350Mbps"],
            ],
        )

    def test_uplink_with_codes_and_a_scheduler(self):
        base = ["--simTime=0.25s", "--speed=30", "--decoder=nr", "--harq=chase"]
        base += ["--scheduler=proportional-fair", "--usersPerSlot=2", "--traffic=saturated"]
        names = "(?i)decoder|mcsTable|codingGap|target|harq|scheduling|^scheduler|perSlot|Margin"
        self.check("uplink", base, [[]], names)

    def test_bench_takes_no_setting_of_the_system(self):
        for name, default, text in self.list_settings("bench"):
            if name not in ("out", "part", "baselines"):
                value = choose_other(name, default, text) or "x"
                flags = ["--part=solvers", "--baselines=false", f"--{name}={value}"]
                self.assert_refused(self.attempt("bench", *flags), name)


if __name__ == "__main__":
    unittest.main()
