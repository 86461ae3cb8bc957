// Constructors, initialisers, statics, private methods, interfaces in a diamond, and casts.
interface Thing { int id(); }
interface Named extends Thing { Named twin(); }
interface Sized extends Thing { int area(); }
interface Shape extends Named, Sized { }

class Base {
    static int made = Log.say(100);
    protected int id = ++made, kind = Log.say(1);

    Base(int first) { Log.say(first); Log.say(describe()); }
    public int id() { return id; }
    int describe() { return -1; }
    private int secret() { return 5; }
    int reveal() { return secret(); }
}

class Square extends Base implements Shape {
    static int squares = Log.say(200);
    int side = Log.say(3), kind = 9;

    Square(int side) { super(side * 10); this.side += side; squares++; }
    @Override int describe() { return side; }
    public int area() { return side * side; }
    public Square twin() { return new Square(super.kind); }
    int secret() { return 6; }
}

class Math implements Sized {
    public int id() { return 0; }
    public int area() { return 314; }
    static int abs(int x) { return 77; }
}

class Log {
    static int say(int value) { System.out.print(value); System.out.print(" "); return value; }
}

public class Main {
    static boolean started;

    public static void main(String[] args) {
        System.out.println(started);
        Square square = new Square(4);
        System.out.println();
        Object[] all = new Object[5];
        all[0] = square;
        all[1] = new Math();
        all[2] = new int[1];
        all[3] = new Object();
        for (int i = 0; i < all.length; i++) {
            Object each = all[i];
            if (each instanceof Sized) Log.say(((Sized) each).area());
            if (each instanceof Shape) Log.say(((Named) (Sized) each).twin().id());
            System.out.println(each instanceof int[] || each == square);
        }
        Base base = square;
        Thing thing = started ? new Math() : square;
        System.out.println(base.kind * 100 + square.kind + base.reveal() * 10);
        System.out.println(thing == base && (Square) all[4] == null);
        Base.made += Square.squares--;
        System.out.println(Square.made + Math.abs(-6 / 4));
    }
}
