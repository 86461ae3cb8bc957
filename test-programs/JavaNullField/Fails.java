class Fails {
    int field;

    public static void main(String[] args) {
        Fails none = null;
        System.out.println("before");
        none.field = 1;
    }
}
