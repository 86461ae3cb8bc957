/** Evaluates a random expression tree of five kinds of node, again and again. */
class VirtualCalls {
    static int seed = 7;

    static int random(int limit) {
        seed = seed * 1103515245 + 12345;
        return (seed >>> 8) % limit;
    }

    static Node grow(int depth) {
        if (depth == 0) return random(2) == 0 ? new Node() : new Constant(random(100));
        int kind = random(3);
        Pair pair = kind == 0 ? new Pair() : kind == 1 ? new Product() : new Mix();
        pair.left = grow(depth - 1);
        pair.right = grow(depth - 1);
        return pair;
    }

    public static void main(String[] args) {
        Node tree = grow(8);
        int sum = 0;
        for (int x = 0; x < 2000000; x++) sum = sum * 31 + tree.at(x);
        System.out.println(sum);
    }
}

class Node {
    int at(int x) { return x; }
}

class Constant extends Node {
    int value;
    Constant(int value) { this.value = value; }
    int at(int x) { return value; }
}

class Pair extends Node {
    Node left, right;
    int at(int x) { return left.at(x) + right.at(x); }
}

class Product extends Pair {
    int at(int x) { return left.at(x) * (right.at(x) | 1); }
}

class Mix extends Pair {
    int at(int x) { return left.at(x) ^ right.at(x + 1); }
}
