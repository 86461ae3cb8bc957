/** A sieve, a product of matrices and an insertion sort. */
class ArrayLoops {
    static int primes(boolean[] crossed) {
        int count = 0;
        for (int i = 0; i < crossed.length; i++) crossed[i] = false;
        for (int i = 2; i < crossed.length; i++) {
            if (crossed[i]) continue;
            count++;
            for (int j = i + i; j < crossed.length; j += i) crossed[j] = true;
        }
        return count;
    }

    static int multiply(int[][] a, int[][] b, int[][] product) {
        int n = a.length;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) {
                int sum = 0;
                for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
                product[i][j] = sum;
            }
        return product[n / 2][n / 3];
    }

    static int median(int[] values, int seed) {
        for (int i = 0; i < values.length; i++) {
            seed = seed * 1103515245 + 12345;
            int j = i;
            for (; j > 0 && values[j - 1] > seed; j--) values[j] = values[j - 1];
            values[j] = seed;
        }
        return values[values.length / 2];
    }

    public static void main(String[] args) {
        boolean[] crossed = new boolean[2000000];
        int[][] a = new int[250][250], b = new int[250][250];
        int[] values = new int[10000];
        for (int i = 0; i < 250 * 250; i++) a[i / 250][i % 250] = i * i;
        int sum = 0;
        for (int round = 0; round < 100; round++) sum += primes(crossed) + multiply(a, a, b) + median(values, round);
        System.out.println(sum);
    }
}
