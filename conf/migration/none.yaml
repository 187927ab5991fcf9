# Islands never meet
