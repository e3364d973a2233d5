-- CreateTable
CREATE TABLE "SetupSecret" (
    "hash" TEXT NOT NULL,

    CONSTRAINT "SetupSecret_pkey" PRIMARY KEY ("hash")
);

-- These are the names that a starting server gives its tokens.
INSERT INTO "SetupSecret" SELECT "hash" FROM "Token" WHERE "name" IN ('preset', 'local', 'first') AND "expiresAt" IS NULL;
