# SPDX-License-Identifier: GPL-2.0-only
"""The build for ns-3.35, the last release with waf."""

import os
from typing import Any, Dict, List

from waflib import TaskGen

MODULES = [
    "applications",
    "core",
    "energy",
    "internet",
    "mobility",
    "network",
    "point-to-point",
    "propagation",
    "traffic-control",
]
TEST_MODULES = ["buildings", "config-store", "csma", "flow-monitor"]


def read_sources(context: Any) -> Dict[str, List[str]]:
    sections: Dict[str, List[str]] = {}
    for line in context.path.find_node("sources.txt").read().splitlines():
        if line.startswith("["):
            entries = sections.setdefault(line.strip("[]"), [])
        elif line and not line.startswith("#"):
            matches = context.path.ant_glob(line.replace("/*", "/**/*")) if "*" in line else []
            entries += [node.path_from(context.path) for node in matches] if "*" in line else [line]
    return sections


def optimize_numeric_sources(generator: Any) -> None:
    """Eigen crawls without optimisation, so radio/ and optimize/ have it in every build."""
    for task in generator.compiled_tasks:
        if task.inputs[0] in generator.numeric:
            task.env = task.env.derive()
            task.env.append_value("CXXFLAGS", ["-O3", "-fno-math-errno", "-DEIGEN_NO_DEBUG"])


TaskGen.feature("cell_free_numeric")(
    TaskGen.after_method("propagate_uselib_vars", "process_source")(optimize_numeric_sources)
)


def find_matio(conf: Any) -> None:
    """The module loads libmatio when it needs it, and so links only zlib."""
    folders = conf.check_cfg(package="matio", variables=["libdir", "includedir"], mandatory=False)
    zlib = conf.check_cfg(
        package="zlib", uselib_store="CELL_FREE_MAT", args=["--cflags", "--libs"], mandatory=False
    )
    if folders is None or zlib is None:
        return
    library = os.path.join(conf.env.MATIO_libdir, conf.env.cxxshlib_PATTERN % "matio")
    if os.path.exists(library):
        conf.env.append_value("INCLUDES_CELL_FREE_MAT", conf.env.MATIO_includedir)
        conf.env.append_value("LIB_CELL_FREE_MAT", "dl")
        conf.env.append_value("DEFINES_CELL_FREE_MAT", f'CELL_FREE_MATIO_FILE="{library}"')


def configure(conf: Any) -> None:
    if conf.path.name != "cell-free":
        conf.fatal(
            f"ns-3 names a module after its folder: rename '{conf.path.name}' to 'cell-free'."
        )
    found = conf.check_cfg(
        package="eigen3",
        uselib_store="CELL_FREE",
        args=["eigen3 >= 3.4", "--cflags"],
        mandatory=False,
    )
    if found is None:
        conf.fatal(
            "cell-free needs Eigen 3.4 or later, and pkg-config to find it. Install them "
            "(libeigen3-dev and pkg-config on Debian), or set PKG_CONFIG_PATH."
        )
    # For all of ns-3, since any script may include the module's headers.
    for folder in conf.env.INCLUDES_CELL_FREE:
        conf.env.append_value("CXXFLAGS", "-isystem" + folder)
    conf.env.INCLUDES_CELL_FREE = []
    version = conf.srcnode.find_node("VERSION").read().strip()
    conf.env.DEFINES_CELL_FREE = [
        f'CELL_FREE_NS3_VERSION="{version}"',
        f'CELL_FREE_SOURCE_DIR="{os.path.realpath(conf.path.abspath())}"',
    ]
    conf.env.CXXFLAGS_CELL_FREE = ["-pthread", "-fvisibility-inlines-hidden"]
    conf.env.LINKFLAGS_CELL_FREE = ["-pthread"]
    find_matio(conf)


def build(bld: Any) -> None:
    sources = read_sources(bld)
    modules = MODULES + (TEST_MODULES if bld.env.ENABLE_TESTS or bld.env.ENABLE_EXAMPLES else [])
    module = bld.create_ns3_module("cell-free", modules)
    module.source = sorted(set(sources["numeric"] + sources["source"]))
    module.use += ["CELL_FREE", "CELL_FREE_MAT"]
    module.features += " cell_free_numeric"
    module.numeric = [bld.path.find_node(path) for path in sources["numeric"]]

    tests = bld.create_ns3_module_test_library("cell-free")
    tests.source = sources["test"]
    tests.use += ["CELL_FREE", "cell-free-support"]

    # Compiled once: waf would give the same name to one source's objects for two targets.
    if bld.env.ENABLE_TESTS or bld.env.ENABLE_EXAMPLES:
        bld.objects(
            target="cell-free-support",
            source=sources["support"],
            includes=[bld.bldnode],
            cxxflags=["-fPIC"],
            use=["CELL_FREE"],
        )

    headers = bld(features="ns3header")
    headers.module = "cell-free"
    headers.source = sources["public"]

    if bld.env.ENABLE_EXAMPLES:
        bld.cell_free_sources = sources
        bld.cell_free_modules = MODULES + ["buildings"]
        bld.recurse("examples")
