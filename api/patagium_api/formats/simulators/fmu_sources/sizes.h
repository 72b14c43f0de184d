/* The places of things, and how many there may be. All is in reduced units. */

/* The airspeed u and the density are over the model's own. The last two are pretensions. */
enum { AIRSPEED, DENSITY, ANGLE, PITCH_RATE, GUST, ROLL_RATE, PRETENSION, INPUTS = PRETENSION + 2 };

/* The air is driven by v = (u q, q', these), where q is the membrane's modes. */
enum { V_NORMAL, V_PITCH, V_ROLL, V_TWIST, V_GUST, RIGID_DRIVES };

/* The loads are the net forces on q, and then these. The last two are not linear in any air. */
enum { LIFT, MOMENT, BENDING, ROLLING, OUTPUTS, DRAG = OUTPUTS, ATTACHED, ALL_OUTPUTS };

/* A state y is (q, q', the air's lags z, these). */
enum { MET_GUST, SEPARATED, STALL_STATES };

enum { MOST_MODES = 64, MOST_LAGS = 96, MOST_TENSIONS = 48, MOST_PROBES = 256 };
enum { MOST_LOADS = MOST_MODES + ALL_OUTPUTS, MOST_DRIVES = 2 * MOST_MODES + RIGID_DRIVES };
enum { MOST_STATES = 2 * MOST_MODES + MOST_LAGS + STALL_STATES };

/* The inputs at one time, and their rates. */
typedef struct {
    double now[INPUTS], rate[INPUTS];
} Inputs;

static const double NOTHING[MOST_STATES] = {0};

#define PI 3.14159265358979323846
