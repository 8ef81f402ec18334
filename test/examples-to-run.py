# SPDX-License-Identifier: GPL-2.0-only
# For ns-3's test.py and for utils/test: the command, whether to run it, and whether under valgrind.

cpp_examples = [
    ("cell-free-simple", "True", "True"),
    ("cell-free-tcp-remote", "True", "False"),
    ("cell-free-fronthaul", "True", "False"),
    ("cell-free-street-canyon", "True", "False"),
    ("cell-free-highway", "True", "False"),
    ("cell-free-battery", "True", "True"),
    ("cell-free-day --peak=200kbps", "True", "False"),
    ("cell-free-own-optimizer", "True", "True"),
    ("cell-free-own-scheduler", "True", "False"),
    ("cell-free-own-association", "True", "True"),
    ("cell-free-own-combiner", "True", "False"),
    ("cell-free-uplink --simTime=1s", "True", "True"),
    ("cell-free-uplink --simTime=0.3s --decoder=nr --harq=incremental", "True", "True"),
    ("cell-free-bler", "True", "False"),
    ("cell-free-solve", "True", "True"),
    ("cell-free-validate --blocks=5000", "True", "False"),
    ("cell-free-sweep --study=kappa --drops=1", "True", "False"),
    ("cell-free-bench --part=solvers --baselines=false", "True", "False"),
]

python_examples = []
