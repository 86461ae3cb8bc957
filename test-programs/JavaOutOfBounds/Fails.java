class Fails {
    int field;

    public static void main(String[] args) {
        int[] three = new int[3];
        System.out.println("before");
        three[three.length]++;
    }
}
