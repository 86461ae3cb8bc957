class Fails {
    int field;

    public static void main(String[] args) {
        int zero = 0;
        System.out.println("before");
        zero = 5 % zero;
    }
}
