"""`ledwall replay`: a logic analyser's recording, as the models of self-PWM chips read it."""
