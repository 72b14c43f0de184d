/* The law of the membrane's tensions C, each of which pulls with the force C_j strains_j q:
 *
 *     (coupling C)_j = wanted_j = at_rest_j + rigidity_j (q strains_j q - free_strain)
 *
 * unless C_j is held at its least, where the left side is the greater. A membrane that stretches
 * has no free strain, and its least tension is 0. For one that does not, the least is that at rest,
 * and the free strain lies far outside the theory: it only keeps divergence and flutter finite.
 */

enum { MOST_PIVOTS = 10000 }; /* Only rounding could keep them from ending. */

typedef struct {
    int count;
    double free_strain;
    const double *rigidity;
    Matrix strains; /* one under another */
    Matrix coupling, uncoupling; /* and its inverse */
    Matrix at_rest; /* of (1, the two pretensions) */
    Matrix means;   /* along the chord and along the span */
} Law;

/* The law at one shape. */
typedef struct {
    double pulls[MOST_TENSIONS * MOST_MODES]; /* each strains_j q */
    double wanted[MOST_TENSIONS], least[MOST_TENSIONS], rounding;
} Stretch;

static void load_law(Law *law, Numbers *numbers, int modes) {
    int count = law->count = take_size(numbers, MOST_TENSIONS);
    law->free_strain = take_one(numbers);
    law->rigidity = take(numbers, count);
    law->strains = take_matrix(numbers, count * modes, modes);
    law->coupling = take_matrix(numbers, count, count);
    law->uncoupling = take_matrix(numbers, count, count);
    law->at_rest = take_matrix(numbers, count, 3);
    law->means = take_matrix(numbers, 2, count);
}

static void stretch(const Law *law, const Inputs *in, const double *q, Stretch *s) {
    int n = law->strains.columns;
    double pretensions[] = {1, in->now[PRETENSION], in->now[PRETENSION + 1]};
    multiply(law->at_rest, pretensions, s->wanted);
    multiply(law->strains, q, s->pulls);
    s->rounding = 0;
    for (int j = 0; j < law->count; j++) {
        double strained = law->rigidity[j] * (dot(n, s->pulls + j * n, q) - law->free_strain);
        s->least[j] = law->free_strain > 0 ? greater(s->wanted[j], 0) : 0;
        s->rounding += 1e-13 * (fabs(s->wanted[j]) + fabs(strained));
        s->wanted[j] += strained;
    }
}

static void pull(const Law *law, const Stretch *s, const double *tensions, double *forces) {
    int n = law->strains.columns;
    for (int j = 0; j < law->count; j++) add(n, -tensions[j], s->pulls + j * n, forces);
}

static double coupling(const Law *law, int row, int column) {
    return law->coupling.values[column * law->count + row];
}

/* How much more this tension should be, were the others to stay. */
static double shortfall(const Law *law, const Stretch *s, const double *tensions, int j) {
    double lacking = s->wanted[j];
    for (int k = 0; k < law->count; k++) lacking -= coupling(law, j, k) * tensions[k];
    return lacking;
}

/* By principal pivoting (Murty, 1974), from a membrane that is taut all over. Each tension has
 * either some to spare over its least, or some slack. The table gives that one, from the others
 * and then from 1. The first that is negative changes over, until none is. */
static void tensions_of(const Law *law, const Stretch *s, double *tensions) {
    int count = law->count, slack[MOST_TENSIONS] = {0};
    double table[MOST_TENSIONS * (MOST_TENSIONS + 1)];
    double *spare = scaled(count * count, 1, law->uncoupling.values, table);
    multiply(law->uncoupling, s->wanted, spare);
    add(count, -1, s->least, spare);
    for (int tries = 0; tries < MOST_PIVOTS; tries++) {
        int j = 0;
        while (j < count && !(spare[j] < -s->rounding)) j++;
        if (j == count) break;
        exchange(count, count + 1, table, j);
        slack[j] = !slack[j];
    }
    for (int j = 0; j < count; j++) tensions[j] = s->least[j] + (slack[j] ? 0 : greater(0, spare[j]));
}

static double mean_tension(const Law *law, const double *tensions) {
    double means[2];
    multiply(law->means, tensions, means);
    return fabs(means[0]);
}
