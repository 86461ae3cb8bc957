/** Inserts into a search tree that is never changed, so each insertion copies a path. Most of it is soon garbage. */
class Allocation {
    public static void main(String[] args) {
        int seed = 1, total = 0;
        for (int round = 0; round < 3000; round++) {
            Tree tree = null;
            for (int i = 0; i < 2000; i++) {
                seed = seed * 1103515245 + 12345;
                tree = Tree.with(tree, seed >>> 12);
            }
            total += Tree.height(tree);
        }
        System.out.println(total);
    }
}

class Tree {
    int key;
    Tree left, right;

    Tree(int key, Tree left, Tree right) {
        this.key = key;
        this.left = left;
        this.right = right;
    }

    static Tree with(Tree tree, int key) {
        if (tree == null) return new Tree(key, null, null);
        if (key < tree.key) return new Tree(tree.key, with(tree.left, key), tree.right);
        return new Tree(tree.key, tree.left, with(tree.right, key));
    }

    static int height(Tree tree) {
        if (tree == null) return 0;
        int left = height(tree.left), right = height(tree.right);
        return 1 + (left > right ? left : right);
    }
}
