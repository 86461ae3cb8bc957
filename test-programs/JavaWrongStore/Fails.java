class Fails {
    int field;

    public static void main(String[] args) {
        Object[] any = new Fails[1];
        System.out.println("before");
        any[0] = new Object();
    }
}
