class Fails {
    int field;

    public static void main(String[] args) {
        Object any = new int[1];
        System.out.println("before");
        Fails wrong = (Fails) any;
    }
}
