/* The wing's equations, in reduced time and reduced inputs u:
 *
 *     dz/dt = POLES (z - STEADY u)        y = Re(WEIGHTS z) + FEEDTHROUGH u
 */

#include <math.h>

/* Not <complex.h>, whose types Visual C lacks. */
typedef struct {
    double real, imag;
} Complex;

#include "model.h"

/* Value references. The outputs come first. */
enum { FIRST_INPUT = OUTPUTS, AIRSPEED = FIRST_INPUT + INPUTS, CHORD, REALS, START_STEADY = REALS };

typedef struct {
    double values[REALS]; /* SI */
    double slopes[REALS]; /* per second; zero unless the simulator gives input derivatives */
    Complex modes[MODES];
    int start_steady;
    int started;
} Wing;

static Complex times(Complex a, Complex b) {
    Complex product = {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
    return product;
}

static Complex minus(Complex a, Complex b) {
    Complex difference = {a.real - b.real, a.imag - b.imag};
    return difference;
}

/* (e^x - 1) / x, without cancellation at small x. */
static Complex mean_decay(Complex x) {
    double size = x.real * x.real + x.imag * x.imag, sine = sin(x.imag / 2);
    Complex one = {1, 0};
    if (size < 1e-40) return one;
    Complex change = {expm1(x.real) * cos(x.imag) - 2 * sine * sine, exp(x.real) * sin(x.imag)};
    Complex inverse = {x.real / size, -x.imag / size};
    return times(change, inverse);
}

static double semichords_per_second(const Wing *wing) {
    return 2 * fmax(wing->values[AIRSPEED], SLOWEST_AIRSPEED) / wing->values[CHORD];
}

static void reduce_inputs(const Wing *wing, double reduced[INPUTS]) {
    double semichord = wing->values[CHORD] / 2, rate = semichords_per_second(wing);
    for (int i = 0; i < INPUTS; i++)
        reduced[i] = wing->values[FIRST_INPUT + i] * pow(rate, SECONDS[i]) / pow(semichord, METRES[i]);
}

static Complex steady_mode(int m, const double reduced[INPUTS]) {
    Complex mode = {0, 0};
    for (int i = 0; i < INPUTS; i++) {
        mode.real += STEADY[m][i].real * reduced[i];
        mode.imag += STEADY[m][i].imag * reduced[i];
    }
    return mode;
}

static void wing_reset(Wing *wing) {
    static const Wing at_rest = {{0}, {0}, {{0, 0}}, 0, 0};
    *wing = at_rest;
    wing->values[AIRSPEED] = MODEL_AIRSPEED;
    wing->values[CHORD] = MODEL_CHORD;
}

/* Brings the outputs up to date, and until the run has started, the initial state too. */
static void wing_evaluate(Wing *wing) {
    double reduced[INPUTS];
    Complex zero = {0, 0};
    reduce_inputs(wing, reduced);
    for (int m = 0; m < MODES && !wing->started; m++)
        wing->modes[m] = wing->start_steady ? steady_mode(m, reduced) : zero;
    for (int o = 0; o < OUTPUTS; o++) {
        double sum = 0;
        for (int i = 0; i < INPUTS; i++) sum += FEEDTHROUGH[o][i] * reduced[i];
        for (int m = 0; m < MODES; m++) sum += times(WEIGHTS[o][m], wing->modes[m]).real;
        wing->values[o] = sum;
    }
}

/* Exact for any step over which the airspeed is constant and the other inputs are linear. With
 * q = STEADY u and x = pole * step:  z1 = q1 - e^x (q0 - z0) - (q1 - q0) (e^x - 1) / x. */
static void wing_advance(Wing *wing, double seconds) {
    double before[INPUTS], after[INPUTS], rate = semichords_per_second(wing);
    reduce_inputs(wing, before);
    for (int i = FIRST_INPUT; i <= AIRSPEED; i++) wing->values[i] += seconds * wing->slopes[i];
    reduce_inputs(wing, after);
    double step = seconds * (rate + semichords_per_second(wing)) / 2;
    for (int m = 0; m < MODES; m++) {
        Complex x = {POLES[m].real * step, POLES[m].imag * step};
        Complex decay = {exp(x.real) * cos(x.imag), exp(x.real) * sin(x.imag)};
        Complex q0 = steady_mode(m, before), q1 = steady_mode(m, after);
        Complex lag = times(decay, minus(q0, wing->modes[m]));
        wing->modes[m] = minus(minus(q1, lag), times(mean_decay(x), minus(q1, q0)));
    }
}
