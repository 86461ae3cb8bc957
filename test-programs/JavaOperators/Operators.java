// Precedence, order of evaluation, short circuits and control flow.
class Operators {
    static int calls;
    int total;

    static int next() { return ++calls; }
    static boolean says(boolean answer) { calls = calls * 2 + (answer ? 1 : 0); return answer; }
    static void show(int value) { System.out.print(value); System.out.print("\t"); }

    public static void main(String[] args) {
        int a = 7, b = -3, big = 20000;
        show(1 + 2 * a - a / b % 3 << 1);
        show(a % b); show(-a % 2); show(b >> 1); show(a >>> 1); show(a << 33); show(a ^ b); show(~a | 0x10 & 0b110000);
        show(a++ + a-- * --b - -b);
        a += a *= 2;
        a <<= 2; a %= 25; a ^= 017; a -= (b) - 1;
        show(a); show(-32768); show(next() - next() * next());
        System.out.println(big > -big == !(big <= -big));

        calls = 1;
        System.out.println(says(false) && says(true) || says(true) ^ says(false) & says(true));
        show(calls);

        int[] numbers = new int[4];
        int i = 0;
        numbers[i++] = i++;
        numbers[i] += numbers[i = 0]-- + 5;
        Operators box = new Operators(), old = box;
        box.total = (box = new Operators()).total++ + 8;
        show(numbers[0]); show(numbers[2]); show(old.total); show(box.total);

        int sum;
        for (sum = 0, i = 0; ; i++) {
            if (i % 2 == 0) continue;
            else if (i > 9) break;
            int j = 0;
            while (true) { if (++j >= i) break; sum += j; }
        }
        if (sum > 0) if (sum < 0) show(1); else show(2);
        System.out.println(sum > 50 ? sum > 100 ? 1 : 2 : 3);
    }
}
