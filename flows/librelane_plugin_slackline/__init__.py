"""Slackline as steps of LibreLane. docs/flows.md tells how to use them."""

import os
from typing import List, Optional

from librelane.config import Variable
from librelane.steps import Step
from librelane.steps.openroad import ResizerStep


@Step.factory.register()
class PostCTS(ResizerStep):
    """Repairs setup, hold and limits of a design that has its clock tree, in all the resizer's corners."""

    id = "Slackline.PostCTS"
    name = "Slackline (Post-Clock Tree Synthesis)"
    ideal_clocks = False

    config_vars = ResizerStep.config_vars + [
        Variable(
            "SLACKLINE_OPTIONS",
            Optional[List[str]],
            "Options of `slackline_optimize`, with each word as an item.",
        ),
    ]

    def get_script_path(self):
        return os.path.join(os.path.dirname(os.path.abspath(__file__)), "optimize.tcl")

    def prepare_env(self, env, state):
        env = super().prepare_env(env, state)
        env["OPENLANE_SDC_IDEAL_CLOCKS"] = "1" if self.ideal_clocks else "0"
        return env


@Step.factory.register()
class PostPlacement(PostCTS):
    """Buffers and sizes a placed design with ideal clocks, in all the resizer's corners."""

    id = "Slackline.PostPlacement"
    name = "Slackline (Post-Detailed Placement)"
    ideal_clocks = True
