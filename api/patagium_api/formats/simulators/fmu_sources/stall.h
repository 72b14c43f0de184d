/* Stall and drag, with the names and the equations of the solver's _aerodynamics/stall.py. Here v
 * is without its gust, and n = (s, c v / u). */

typedef struct {
    double separates, friction, lift_slope, stall_edge, broadside;
    double linear_angle, nonlinear_angle, last_attached, gust_lag, separation_lag;
    double bubble_force, camber_force, forward_load, separated_damping, held_suction;
} Constants;

typedef struct {
    Constants k;
    int drives;
    const double *angle, *camber, *tilt, *edge, *uniform, *tilted;
    Matrix induced, suction, tips, tip_loads, cambered, damping, convected;
} Stall;

typedef struct {
    double airspeed, angle, blend;
} Flow;

static void load_stall(Stall *s, Numbers *numbers, int loads, int drives) {
    const double *constants = take(numbers, sizeof s->k / sizeof(double));
    if (!numbers->failed) memcpy(&s->k, constants, sizeof s->k);
    s->drives = drives;
    s->angle = take(numbers, drives);
    s->camber = take(numbers, drives);
    s->tilt = take(numbers, drives);
    s->edge = take(numbers, 1 + drives);
    s->uniform = take(numbers, loads);
    s->tilted = take(numbers, loads);
    s->induced = take_matrix(numbers, take_size(numbers, MOST_PROBES), 1 + drives);
    s->suction = take_matrix(numbers, take_size(numbers, MOST_PROBES), 1 + drives);
    s->tips = take_matrix(numbers, take_size(numbers, MOST_PROBES), 1 + drives);
    s->tip_loads = take_matrix(numbers, loads, s->tips.rows);
    s->cambered = take_matrix(numbers, loads, drives);
    s->damping = take_matrix(numbers, loads, drives);
    s->convected = take_matrix(numbers, loads, drives);
}

static double smooth_step(const Stall *s, double angle, double start, double end) {
    double x = clipped((fabs(angle) - start) / (end - start), 0, s->k.separates);
    return x * x * (3 - 2 * x);
}

static Flow flow_of(const Stall *s, double airspeed, const double *v, double met_gust) {
    Flow flow = {greater(airspeed, 1e-9), 0, 0};
    flow.angle = (dot(s->drives, s->angle, v) + met_gust) / flow.airspeed;
    if (s->k.separates) flow.angle = clipped(flow.angle, -PI, PI);
    flow.blend = smooth_step(s, flow.angle, s->k.linear_angle, s->k.nonlinear_angle);
    return flow;
}

static double steady_separation(const Stall *s, Flow flow, const double *v) {
    if (!flow.blend) return 0;
    double edge = flow.angle * s->edge[0] + dot(s->drives, s->edge + 1, v) / flow.airspeed;
    double square = edge * edge / (s->k.stall_edge * s->k.stall_edge);
    return flow.blend - flow.blend / (1 + square * square * square * square);
}

static double squares(Matrix probes, const double *n) {
    double probed[MOST_PROBES];
    multiply(probes, n, probed);
    return dot(probes.rows, probed, probed);
}

/* Turns the linear air's loads into those with stall. The lift and the drag need `outputs`. */
static void separate(const Stall *s, Flow flow, double separated, const double *v, int outputs,
                     double *loads) {
    const Constants *k = &s->k;
    int count = s->cambered.rows, modes = count - OUTPUTS, stalls = flow.blend || separated > 1e-12;
    if (!stalls && !outputs) return;
    double u = flow.airspeed, angle = flow.angle, w = flow.blend, n[1 + MOST_DRIVES];
    double sine = angle + w * (sin(angle) - angle), cosine = 1 + w * (cos(angle) - 1);
    double f = (1 - separated) * (1 - smooth_step(s, angle, k->last_attached, PI / 2));
    n[0] = sine;
    scaled(s->drives, cosine / u, v, n + 1);

    double camber = dot(s->drives, s->camber, v) / u, tilt = dot(s->drives, s->tilt, v) / u;
    double turn = sine + cosine * tilt, normal = 0, tips[MOST_PROBES], vortex[MOST_LOADS];
    double lean = sine;
    multiply(s->tips, n, tips);
    for (int i = 0; i < s->tips.rows; i++) tips[i] *= fabs(tips[i]);
    multiply(s->tip_loads, tips, vortex);
    if (stalls) {
        double cambered[MOST_LOADS], damping[MOST_LOADS], convected[MOST_LOADS];
        double ratio = w ? sine / angle : 1;
        normal = k->bubble_force * tanh(k->lift_slope / k->bubble_force * turn) +
                 (k->broadside - k->bubble_force) * turn + k->camber_force * camber * cosine * cosine;
        multiply(s->cambered, v, cambered);
        multiply(s->damping, v, damping);
        multiply(s->convected, v, convected);
        lean += w * cosine * cambered[modes + LIFT] / (u * k->lift_slope);
        for (int i = 0; i < count; i++) {
            double held = ratio * (loads[i] + u * convected[i]) + u * (cosine - ratio) * cambered[i];
            double pressed = normal * (s->uniform[i] + k->forward_load * cosine * s->tilted[i]);
            double rest = f * w * u * vortex[i] +
                          (1 - f) * (u * pressed + k->separated_damping * damping[i]);
            /* What acts normal to the chord has the share c of itself in the lift. */
            loads[i] = i == modes + LIFT ? f * held + cosine * u * rest : cosine * f * held + u * rest;
            loads[i] -= u * convected[i];
        }
    }
    if (!outputs) return;
    double edge = dot(1 + s->drives, s->edge, n), *out = loads + modes;
    double lost = edge * edge / (edge * edge + k->held_suction * k->held_suction);
    double attached = squares(s->induced, n) + lost * squares(s->suction, n);
    double axial = normal * (tilt - 2 * k->forward_load * cosine * camber);
    double friction = k->friction * cosine * u * sqrt(u);
    out[LIFT] -= sine * (u * u * (f * w * attached + (1 - f) * axial) + w * friction);
    out[DRAG] = f * (cosine * attached + lean * vortex[modes + LIFT]);
    out[DRAG] += (1 - f) * greater(sine * normal + cosine * axial, 0);
    out[DRAG] = u * u * out[DRAG] + cosine * friction;
    out[ATTACHED] = clipped(1 - separated, 0, 1);
}
