/* Small dense matrices, stored by columns. */

typedef struct {
    const double *values;
    int rows, columns;
} Matrix;

static Matrix take_matrix(Numbers *numbers, int rows, int columns) {
    Matrix matrix = {take(numbers, rows * columns), rows, columns};
    return matrix;
}

static Matrix columns_of(Matrix a, int first, int count) {
    Matrix part = {a.values + first * a.rows, a.rows, count};
    return part;
}

/* The C library's own are calls, which cost more than the work here. */
static double greater(double a, double b) { return a > b ? a : b; }
static double lesser(double a, double b) { return a < b ? a : b; }
static double clipped(double x, double least, double most) { return lesser(greater(x, least), most); }

static void clear(int count, double *x) { memset(x, 0, (size_t)count * sizeof(double)); }

static void copy(int count, const double *x, double *y) {
    memcpy(y, x, (size_t)count * sizeof(double));
}

static double dot(int count, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* y = scale x. Returns the end of y. */
static double *scaled(int count, double scale, const double *restrict x, double *restrict y) {
    for (int i = 0; i < count; i++) y[i] = scale * x[i];
    return y + count;
}

/* y += scale x */
static void add(int count, double scale, const double *restrict x, double *restrict y) {
    for (int i = 0; i < count; i++) y[i] += scale * x[i];
}

/* y += a x. A step spends most of its time here, and four columns at once halve it. */
static void add_product(Matrix a, const double *restrict x, double *restrict y) {
    const double *column = a.values;
    int j = 0, n = a.rows;
    for (; j + 4 <= a.columns; j += 4, column += 4 * n)
        for (int i = 0; i < n; i++)
            y[i] += (column[i] * x[j] + column[n + i] * x[j + 1]) +
                    (column[2 * n + i] * x[j + 2] + column[3 * n + i] * x[j + 3]);
    for (; j < a.columns; j++, column += n) add(n, x[j], column, y);
}

/* y = a x */
static void multiply(Matrix a, const double *x, double *y) {
    clear(a.rows, y);
    add_product(a, x, y);
}

static void swap(double *a, double *b) {
    double held = *a;
    *a = *b, *b = held;
}

/* In y = a x, with n rows, makes y_k one of the givens and x_k one of the results. */
static void exchange(int n, int columns, double *a, int k) {
    double *column = a + k * n, scale = 1 / column[k];
    column[k] = 1;
    for (int i = 0; i < n; i++) column[i] *= scale;
    for (double *other = a; other < a + columns * n; other += n) {
        if (other == column) continue;
        double share = other[k];
        add(n, -share, column, other);
        other[k] = -share * scale;
    }
}

/* Inverts in place, by Gauss and Jordan's elimination among the columns. Returns the sign of the
 * determinant. `pivots` is room for n. */
static int invert(int n, double *a, int *pivots) {
    int sign = 1;
    for (int k = 0; k < n; k++) {
        double *column = a + k * n;
        int best = k;
        for (int j = k + 1; j < n; j++)
            if (fabs(a[j * n + k]) > fabs(a[best * n + k])) best = j;
        pivots[k] = best;
        for (int i = 0; best != k && i < n; i++) swap(column + i, a + best * n + i);
        if (!(fabs(column[k]) > 0)) return 0;
        if ((best != k) != (column[k] < 0)) sign = -sign;
        exchange(n, n, a, k);
    }
    for (int k = n - 1; k >= 0; k--)
        for (int j = 0; pivots[k] != k && j < n; j++) swap(a + j * n + k, a + j * n + pivots[k]);
    return sign;
}
