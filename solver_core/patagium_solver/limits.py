"""Defaults, and the range over which the solver is tested and beyond which it refuses."""

import math

DEFAULT_TERMS = 24
MIN_TERMS = 4
MAX_TERMS = 256
CHOSEN_TERMS = (DEFAULT_TERMS, 48, 96, MAX_TERMS // 2)
"""The sizes that a section is tried with, when `terms` is left out."""
LIFT_TOLERANCE = 0.01
STEADY_TOLERANCE = 0.003
"""Of a finite wing's steady loads."""
FINITE_WING_BAND = 1.0
"""The reduced frequency that a finite wing's default size must resolve."""
GREATEST_LIFT_ERROR = 0.05
"""Both are of the lift's peak. At the largest size, an error past the second is refused."""

SEA_LEVEL_DENSITY = 1.225
SEA_LEVEL_VISCOSITY = 1.46e-5

MIN_TENSION_COEFFICIENT = 1e-2
MAX_TENSION_COEFFICIENT = 1e12
MAX_MASS_RATIO = 1e4
TOO_LIGHT_TO_FLUTTER = 10.0
"""A flat section's flutter boundary is nowhere below μ = 20, at any N, as a test confirms.
Half of that spares real membranes the search for roots, which costs more than their answer."""
MIN_STIFFNESS_COEFFICIENT = 1e-3
MAX_STIFFNESS_COEFFICIENT = 1e8
MAX_EXCESS_LENGTH = 1.0
"""How much longer than the chord a slack membrane may be, in chords."""
DEFAULT_DAMPING_RATIO = 0.01
"""Of a real wing. With none, its highest modes ring for ever, and no number of terms converges."""
MAX_DAMPING_RATIO = 0.5
MAX_ANGLE_OF_ATTACK = 1.5708
"""A right angle, rounded up."""
LINEAR_ANGLE, NONLINEAR_ANGLE = math.radians(6), math.radians(10)
"""The air is exactly linear up to the first, and follows the model of stall from the second."""
MAX_POISSON_RATIO = 0.5

MIN_ASPECT_RATIO = 1.0
MAX_ASPECT_RATIO = 30.0
MIN_TAPER, MAX_TAPER = 0.01, 3.0
MAX_SWEEP = 1.25
MAX_TWIST = 0.5
MAX_STATIONS = 100
MAX_EDGE_SLOPE = 20.0
"""How far an edge may run fore and aft, for each unit of span."""

MAX_BATTENS = 8
MIN_BAY = 0.03
"""The least distance between battens, or kinks in the outline, in semi-spans."""
MAX_ROD_COEFFICIENT = 1e12
ROD_POISSON_RATIO = 0.3
"""Of a round rod whose shear modulus is not given."""
STANDARD_GRAVITY = 9.80665
CENTRES_OF_GRAVITY = -2.0, 3.0
"""As fractions of the mean aerodynamic chord."""
TAIL_AREA_RATIOS = 0.01, 1.0
MAX_TAIL_ARM = 20.0
"""In mean chords."""
MAX_TAIL_LIFT = 0.8
"""The lift coefficient at which a tail is taken to stall, as a thin plate about does."""
MAX_TRIM_ANGLE = 0.7854

MIN_SINUSOID_FREQUENCY = 1e-6
MAX_REDUCED_FREQUENCY = 1e6
MAX_REDUCED_TIME = 1e12
QUARTER_CHORD = 0.25
MIN_PITCH_AXIS = -100.0
MAX_PITCH_AXIS = 10.0
"""In chords behind the leading edge. A tail pitches about a point far ahead of it, and a canard
about one some chords behind. Further back, a percentage was given for a fraction."""

EXPONENTIALS_TOLERANCE = 0.01
MAX_EXPONENTIALS = 60

DEFAULT_STEP_TOLERANCE = 1e-3
MIN_STEP_TOLERANCE = 1e-5
MAX_STEP_TOLERANCE = 0.1
MAX_STEPS = 2_000_000
"""In one pass through a flight."""
STEPS_PER_NOISY_SAMPLE = 3
"""What the finest pass through a record of turbulence may need."""
MAX_AIRSPEED_RATIO = 100.0

MAX_TURBULENCE_SAMPLES = 10_000_000
MIN_REDUCED_LENGTH = 1e-3
MAX_REDUCED_LENGTH = 1e7

DEFAULT_MODEL_BANDWIDTH = 3.0
MIN_MODEL_BANDWIDTH = 1e-3
MAX_MODEL_BANDWIDTH = 1e3
DEFAULT_MODEL_TOLERANCE = 0.01

MIN_SIMULATOR_TOLERANCE = 1e-4
MAX_SIMULATOR_TOLERANCE = 0.2
STEADY_SIMULATOR_TOLERANCE = 0.002
STEADY_SCHEDULED_TOLERANCE = 0.005
SCHEDULED_TOLERANCE, GREATEST_SCHEDULED_ERROR = 0.05, 0.15
"""Of the lift's peak, for JSBSim's tables. Past the first they draw a warning, and past the second
they are refused."""
MAX_SIMULATOR_MODES = 64
MAX_SIMULATOR_LAGS = 96
