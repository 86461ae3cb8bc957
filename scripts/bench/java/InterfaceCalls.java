/** Pulls numbers through a chain of stages, with calls that have one, two and three targets. */
class InterfaceCalls {
    public static void main(String[] args) {
        Stage[] stages = new Stage[6];
        for (int i = 0; i < stages.length; i++)
            stages[i] = i % 3 == 0 ? new Shift(i + 1) : i % 3 == 1 ? new Scale(2 * i + 1) : new Offset(i);
        System.out.println(pump(new Counter(), stages, new Sum(), 100000000));
        System.out.println(pump(new Counter(), stages, new Largest(), 100000000));
    }

    static int pump(Source source, Stage[] stages, Sink sink, int count) {
        for (int n = 0; n < count; n++) {
            int value = source.next();
            for (int i = 0; i < stages.length; i++) value = stages[i].apply(value);
            sink.take(value);
        }
        return sink.result();
    }
}

interface Source { int next(); }
interface Stage { int apply(int value); }
interface Sink { void take(int value); int result(); }

class Counter implements Source {
    int count;
    public int next() { return count++; }
}

class Shift implements Stage {
    int by;
    Shift(int by) { this.by = by; }
    public int apply(int value) { return value ^ (value >>> by); }
}

class Scale implements Stage {
    int by;
    Scale(int by) { this.by = by; }
    public int apply(int value) { return value * by; }
}

class Offset implements Stage {
    int by;
    Offset(int by) { this.by = by; }
    public int apply(int value) { return value + by; }
}

class Sum implements Sink {
    int sum;
    public void take(int value) { sum += value; }
    public int result() { return sum; }
}

class Largest implements Sink {
    int largest;
    public void take(int value) { if (value > largest) largest = value; }
    public int result() { return largest; }
}
