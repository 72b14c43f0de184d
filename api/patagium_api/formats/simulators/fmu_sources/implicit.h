/* Solves y = known + span y' for y: a stage of a step or, over an endless span, steady flight.
 *
 * The rest of the state follows from the move q - known q. That leaves the balance of forces and
 * the law of the tensions, which Newton's method solves together. Keeping the tensions as unknowns
 * lets it converge for the stiffest sail. Its Jacobian is used again until it is some per cent off.
 */

enum { MOST_UNKNOWNS = MOST_MODES + MOST_TENSIONS };

typedef struct {
    const Equations *equations;
    Inputs in;
    double span;
    const double *known;
} Stage;

typedef struct {
    double move[MOST_MODES], tensions[MOST_TENSIONS];
    int slack[MOST_TENSIONS]; /* whether each is held at its least */
} Unknowns;

/* With the point at which it was built. */
typedef struct {
    double span, airspeed, speeding, density, angle, separated, shape[MOST_MODES];
    Unknowns unknowns;
    int sign;
    double inverse[MOST_UNKNOWNS * MOST_UNKNOWNS];
} Jacobian;

typedef struct {
    double precision; /* of the forces */
    double staleness; /* how far off a Jacobian may be */
    int iterations;
    int stable; /* whether to give up on reaching a shape that would snap through */
} Effort;

/* The state after this move. */
static void follow(const Stage *stage, const double *move, double *y) {
    const Equations *e = stage->equations;
    const Stall *stall = &e->stall;
    int n = e->modes;
    double v[MOST_DRIVES], *z = y + 2 * n, *stalling = z + e->lags, u = stage->in.now[AIRSPEED];
    double flown = stage->span * u;
    copy(e->states, stage->known, y);
    add(n, 1, move, y);
    scaled(n, 1 / stage->span, move, y + n);
    drive(e, &stage->in, y, v);
    double driven[MOST_LAGS];
    multiply(e->lag_inputs, v, driven);
    add(e->lags, flown, driven, z);
    for (int i = 0; i < e->lags; i++) {
        double real = 1 - flown * e->decay[i], imag = flown * e->turn[i], first = z[i];
        if (imag == 0) {
            z[i] /= real;
            continue;
        }
        double size = 1 / (real * real + imag * imag), second = z[++i];
        z[i - 1] = size * (real * first + imag * second);
        z[i] = size * (real * second - imag * first);
    }
    double share = flown / (stall->k.gust_lag + flown);
    stalling[MET_GUST] += share * (stage->in.now[GUST] - stalling[MET_GUST]);
    double separation = steady_separation(stall, flow_of(stall, u, v, stalling[MET_GUST]), v);
    share = flown / (stall->k.separation_lag + flown);
    stalling[SEPARATED] += share * (separation - stalling[SEPARATED]);
}

/* The net forces in such a state, but for the tensions' pull. */
static void forces_in(const Stage *stage, const double *y, double *forces) {
    int n = stage->equations->modes;
    double acceleration[MOST_MODES], per_span = 1 / stage->span;
    for (int i = 0; i < n; i++) acceleration[i] = (y[n + i] - stage->known[n + i]) * per_span;
    loads_of(stage->equations, &stage->in, y, acceleration, 0, forces);
}

/* By differences, but for the tensions' part. Without stall the rest is linear, so they are exact. */
static void build(const Stage *stage, Unknowns x, const Stretch *s, const double *forces,
                  Jacobian *jacobian) {
    const Law *law = &stage->equations->law;
    int n = stage->equations->modes, count = law->count, size = n + count, pivots[MOST_UNKNOWNS];
    double y[MOST_STATES], nudged[MOST_LOADS], nudge = 1e-7;
    for (int j = 0; j < n; j++) {
        double *column = jacobian->inverse + j * size, held = x.move[j];
        x.move[j] += nudge;
        follow(stage, x.move, y);
        forces_in(stage, y, nudged);
        x.move[j] = held;
        for (int i = 0; i < n; i++) column[i] = (forces[i] - nudged[i]) / nudge;
        for (int k = 0; k < count; k++) {
            add(n, x.tensions[k], columns_of(law->strains, j, 1).values + k * n, column);
            column[n + k] = x.slack[k] ? 0 : -2 * law->rigidity[k] * s->pulls[k * n + j];
        }
    }
    for (int j = 0; j < count; j++) {
        double *column = scaled(n, 1, s->pulls + j * n, jacobian->inverse + (n + j) * size);
        for (int k = 0; k < count; k++) column[k] = x.slack[k] ? k == j : coupling(law, k, j);
    }
    jacobian->sign = invert(size, jacobian->inverse, pivots);
}

/* The stiffness, in the air's terms and the tension's, that turns a shape into a force. */
static double stiffness_at(const Equations *e, const Inputs *in, const double *tensions) {
    double u = in->now[AIRSPEED];
    return in->now[DENSITY] * u * u + mean_tension(&e->law, tensions) + 1e-300;
}

/* Roughly the share by which a Jacobian is off here. */
static double staleness_of(const Jacobian *at, const Stage *stage, const Unknowns *x,
                           const double *y, const Stretch *s) {
    const Equations *e = stage->equations;
    const double *now = stage->in.now, stiffness = stiffness_at(e, &stage->in, x->tensions);
    int n = e->modes, taut = 0;
    double apart = 0, pulled[MOST_MODES] = {0}, off = 2 * fabs(1 - at->span / stage->span);
    off += fabs(1 - at->density / now[DENSITY]) + fabs(now[ANGLE] - at->angle) / 2;
    off += 2 * fabs(now[AIRSPEED] - at->airspeed) / (now[AIRSPEED] + 1e-300);
    off += fabs(y[e->states - STALL_STATES + SEPARATED] - at->separated);
    for (int i = 0; i < n; i++) apart += (y[i] - at->shape[i]) * (y[i] - at->shape[i]);
    for (int j = 0; j < e->law.count; j++) {
        add(n, x->tensions[j] - at->unknowns.tensions[j], s->pulls + j * n, pulled);
        off += x->slack[j] != at->unknowns.slack[j];
        taut |= !x->slack[j];
    }
    double changed = sqrt(dot(n, pulled, pulled)) / stiffness + taut * sqrt(apart);
    return off + changed / sqrt(dot(n, y, y) + 1e-300);
}

/* Builds the Jacobian anew if it is too far off. Returns how far off it then is. */
static double renew(Jacobian *at, const Stage *stage, const Unknowns *x, const double *y,
                    const Stretch *s, const double *forces, double allowed) {
    const Equations *e = stage->equations;
    const Inputs *in = &stage->in;
    double off = staleness_of(at, stage, x, y, s), span = stage->span;
    if (off < allowed) return off + span * span * fabs(in->rate[AIRSPEED] - at->speeding);
    at->span = span, at->airspeed = in->now[AIRSPEED], at->speeding = in->rate[AIRSPEED];
    at->density = in->now[DENSITY], at->angle = in->now[ANGLE], at->unknowns = *x;
    at->separated = y[e->states - STALL_STATES + SEPARATED];
    copy(e->modes, y, at->shape);
    build(stage, *x, s, forces, at);
    return 0;
}

/* Sets y, from the guess in x, and says whether that converged. */
static int solve_implicit(const Stage *stage, Jacobian *jacobian, Effort effort, Unknowns *x,
                          double *y) {
    const Equations *e = stage->equations;
    const Law *law = &e->law;
    int n = e->modes, count = law->count, fell[MOST_TENSIONS] = {0};
    double forces[MOST_LOADS], lacking[MOST_UNKNOWNS], change[MOST_UNKNOWNS], *tensions = x->tensions;
    Matrix inverse = {jacobian->inverse, n + count, n + count};
    Stretch s;
    follow(stage, x->move, y);
    if (n == 0) return 1;
    for (int iteration = 0; iteration < effort.iterations; iteration++) {
        stretch(law, &stage->in, y, &s);
        forces_in(stage, y, forces);
        copy(n, forces, lacking);
        pull(law, &s, tensions, lacking);
        for (int j = 0; j < count; j++) {
            /* A tension that the last change took to its least is held there for one more. */
            double short_by = shortfall(law, &s, tensions, j);
            x->slack[j] = fell[j] || (tensions[j] <= s.least[j] && short_by <= 0);
            lacking[n + j] = x->slack[j] ? s.least[j] - tensions[j] : short_by;
        }
        double off = renew(jacobian, stage, x, y, &s, forces, iteration < 2 ? effort.staleness : 0);
        if (jacobian->sign == 0 || (jacobian->sign < 0 && effort.stable)) return 0;
        multiply(inverse, lacking, change);
        add(n, 1, change, x->move);
        follow(stage, x->move, y);

        /* What is left: the Jacobian's own error, and the products of the change's parts. */
        double moved = sqrt(dot(n, change, change)), camber = sqrt(dot(n, y, y));
        double stiffness = stiffness_at(e, &stage->in, tensions);
        double left = (off + 10 * moved) * sqrt(fabs(dot(n, change, lacking)) * stiffness);
        for (int j = 0; j < count; j++) {
            double wanted = tensions[j] + change[n + j];
            if ((fell[j] = !x->slack[j] && wanted < s.least[j])) left += (s.least[j] - wanted) * camber;
            tensions[j] = x->slack[j] || fell[j] ? s.least[j] : wanted;
            left += fabs(change[n + j]) * moved;
        }
        for (int j = 0; j < count; j++) {
            /* The strain of the change itself is at most its square, since no form has a norm over 1. */
            double short_by = shortfall(law, &s, tensions, j);
            short_by += 2 * law->rigidity[j] * dot(n, s.pulls + j * n, change);
            if (tensions[j] > s.least[j]) short_by = fabs(short_by);
            short_by += law->rigidity[j] * moved * moved;
            left += greater(short_by - s.rounding, 0) * camber;
        }
        if (left <= effort.precision) return 1;
    }
    return 0;
}
