class Fails {
    int field;

    public static void main(String[] args) {
        int size = -1;
        System.out.println("before");
        int[][] none = new int[0][size];
    }
}
