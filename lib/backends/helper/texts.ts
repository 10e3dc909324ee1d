// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var W=globalThis;function Z(n,r=[]){if(!W.Bun)return;let{noFTL:o}=Object(W.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let a of n){let u=Object.getOwnPropertyDescriptors(a.prototype??{});o?.(a);for(let[\n" +
  "t,{value:c,get:m}]of Object.entries(u))r.includes(t)||o?.(c??m)}}var Cn=.05,Mn=1e3;function Un(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===-1||Atomics.\n" +
  "compareExchange(n,128+r,-2,o)===-2}function sn(n,r,o){let a=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "t=n[48]>=8,c=o*131072+16384,m=performance.now();do{let E=Atomics.add(n,a+1,1);if(E>=n[a+0])\n" +
  "return;let l=a+16+E*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(l),c=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let b=performance.now();un(n,l,b-m),m=b}while(c<=u&&(t||n[48]<8))}function un(n,r,o){\n" +
  "let a=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11),u=n[48];o>.25*a?n[48]=Math.min(u+1+(a>>\n" +
  "2),64):u>0&&(n[48]=u>>1)}function En(n,r,o){return o-r>32&&(r&7)===4&&performance.now()-n>\n" +
  ".25*(r+2)}function an(n,r,o,a){for(let u=52;u>0;u--){r=r+1===54?2:r+1;let t=n[128+r];if((t===\n" +
  "-2||t===-1&&!a)&&Un(n,r,o))return r}return 0}function cn(n,r){let o=performance.now()+Cn;for(;performance.\n" +
  "now()<o;)if(Atomics.load(n,0)!==r)return!0;return Atomics.wait(n,0,r,Mn)!==\"timed-out\"}function H(n,r,o,a){\n" +
  "let{id:u}=r;Z([H,cn,an,sn,un,...r.hotCode??[]]);let t=64+o;if(Atomics.compareExchange(n,t,\n" +
  "0,u)===0)for(let c=53;;){let m=Atomics.load(n,0),E=an(n,c,u,o>=16);if(E!==0)sn(n,r,E),c=E,\n" +
  "Atomics.store(n,128+E,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==\n" +
  "0&&a();else if(!cn(n,m)){if(Atomics.store(n,t,-1),Atomics.load(n,0)===m)return a();if(Atomics.\n" +
  "compareExchange(n,t,-1,u)!==-1)return}}}var ln={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var mn=256,fn=2048,On=4096,bn=4;var F=4095,pn=4120,G=2;var X=4,Tn=5;var j=1e3;var Pn=\"libc.so.6\";function dn({runtime:n,arch:r,memory:o}){let a=ln[r],u=new Uint8Array(o),\n" +
  "t=globalThis,c=n!==\"bun\",m=c?\"u64\":\"ptr\",E=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",b=n===\"deno\"?t.Deno:t.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),x=[],R=O=>{let T=b.dlopen(Pn,O);return x.push(T),n===\"node\"?T.functions:T.symbols},L=R(\n" +
  "{syscall:{[E]:[\"i32\",\"i32\",m,\"i32\",\"i32\",m],[l]:\"i32\"},__errno_location:{[E]:[],[l]:c?\"poi\\\n" +
  "nter\":\"ptr\"}}),U=L.syscall,e;try{let O={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};n===\"n\\\n" +
  "ode\"&&(e=R({openat:O,getdents64:O,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let i=L.\n" +
  "__errno_location(),s=new Int32Array(n===\"deno\"?b.UnsafePointerView.getArrayBuffer(i,4):c?b.\n" +
  "toArrayBuffer(i,4,!1):b.toArrayBuffer(i,0,4)),d=Number(n===\"deno\"?b.UnsafePointer.value(b.\n" +
  "UnsafePointer.of(u)):c?b.getRawPointer(u):b.ptr(u)),f=c?0n:0,p=O=>c?BigInt(d+O):d+O,A,S,q=()=>A??=\n" +
  "R({lseek:{[E]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},syscall:{[E]:[\"i32\",\"i32\",m,m,\"i32\"],[l]:\"i32\"}});\n" +
  "return{abi:a,libraries:x,call(O,T,N,g,_,h){let y=p(N);for(let C=1;;C++){let Q=e&&O===a.getdents64?\n" +
  "e.getdents64(T,y,g):e&&O===a.openat?e.openat(T,y,g):U(O,T,y,g,_,h===0?f:p(h));if(Q>=0)return Q;\n" +
  "let J=s[0];if(J!==X||C===j)return-J}},plain(O,T){let N=e&&O===a.close?e.close(T):U(O,T,f,0,\n" +
  "0,f);return N>=0?N:-s[0]},seek(O,T,N){let g=q().lseek(O,T,N),_=s[0];return BigInt(g)===-1n?\n" +
  "BigInt(-_):BigInt(g)},callOnTwo(O,T,N,g,_){for(let h=1;;h++){let y=q().syscall(O,T,p(N),p(\n" +
  "g),_),C=s[0];if(y>=0)return y;if(C!==X||h===j)return-C}},getcwd(O,T){S??=R({syscall:{[E]:[\n" +
  "\"i32\",m,\"i32\"],[l]:\"i32\"}}).syscall;let N=S(a.getcwd,p(O),T);return N>=0?N:-s[0]}}}var Xn=24,Sn=46,jn=5462;function gn(n,r,o){let a=r[o+11],u=0,t=0;for(let c=r[o+10];c<a;){let m=r[c+\n" +
  "16>>2]&65535,E=n[c+19];if(m<Xn||(m&7)!==0||c+m>a||E===0)return!1;let l=E!==Sn?1:n[c+19+(n[c+\n" +
  "19+1]===Sn?2:1)],b=n[c+18];l===0?n[c+18]=15:((b>15||(jn&1<<b)===0)&&(b=n[c+18]=0),t|=1<<b,\n" +
  "u++),c+=m}return r[o+12]=u,r[o+14]=t,!0}function Dn(n){let r=dn(n),{abi:o,call:a}=r,u=new Uint8Array(\n" +
  "n.memory),t=new Int32Array(n.memory);function c(e,i){u[i]=0;let s=a(o.statx,e,i,On,F,i+8);\n" +
  "return s===-G||s===0&&t[(i+8>>2)+4]===0}function m(e,i){let s=t[e+11],d=t[e+12],f=fn|mn,p=performance.\n" +
  "now(),A=0;for(let S=t[e+10];S<s;S+=t[S+16>>2]&65535)if(u[S+18]!==15){if(A===192||En(p,A,d)||\n" +
  "a(o.statx,i,S+19,f,F,s+A*144)<0)break;A++}t[e+13]=A}function E(e,i){let s=t[e+10],d=s+t[e+\n" +
  "5],f=s,p;do p=a(o.getdents64,i,f,d-f,0,0),p>0&&(f+=p);while(p>0&&d-f>=pn);return p===-G&&c(\n" +
  "i,f)&&(p=0),t[e+11]=f,gn(u,t,e)?(p===0&&(t[e+14]|=65536),(t[e+4]&2)!==0&&m(e,i),p):(t[e+11]=\n" +
  "s,-Tn)}function l(e){let i=t[e+1],s=t[e+2],d=t[e+3];if((t[e+4]&32)===0)return a(o.openat,i,\n" +
  "s,d,0,0);let f=t[e+10];return t.set([d,0,0,0,bn,0],f>>2),r.callOnTwo(o.openat2,i,s,f,24)}function b(e){\n" +
  "let i=t[e+4],s=t[e+14];if((s&65536)===0||(i&4)!==0||(i&2)!==0&&t[e+13]!==t[e+12])return!1;\n" +
  "let d=(i&16)!==0?1024:0;return(s&(17|d))===0}function x(e){let i=l(e);if(i<0)return i;if(t[e+\n" +
  "8]=i,t[e+0]===1)return 0;let s=E(e,i);return s===0&&b(e)&&(t[e+8]=-1,r.plain(o.close,i)),s}\n" +
  "function R(e){let i=t[e+0],s=t[e+1],d=t[e+2],f=t[e+10];if(i===4)return t[e+13]=1,a(o.statx,\n" +
  "s,d,t[e+3],F,f);if(i===2){if((t[e+4]&1)===0)return E(e,s);let A=r.seek(s,new BigInt64Array(\n" +
  "n.memory,e+6<<2,1)[0],0);return A<0n?Number(A):E(e,s)}let p=i===5?a(o.read,s,f,t[e+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,s,d,f,t[e+5]);return t[e+11]=f+Math.max(p,0),p}function L(e){let i=t[e+\n" +
  "0],s=i===3||i===1?x(e):R(e);s<0&&(t[e+9]=-s)}let U=[L,x,l,E,b,gn,a,r.plain];return{libc:r,\n" +
  "run:L,hotCode:U,id:r.plain(o.gettid,0)}}function _e({setup:n,index:r},o){H(new Int32Array(n.memory),Dn(n),r,o)}return _e})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function L(n,t=[]){if(!E.Bun)return;let{noFTL:i}=Object(E.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let u of n){let r=Object.getOwnPropertyDescriptors(u.prototype??{});i?.(u);for(let[\n" +
  "a,{value:m,get:d}]of Object.entries(r))t.includes(a)||i?.(m??d)}}var ln=.05,mn=1e3;function dn(n,t,i){return Atomics.compareExchange(n,128+t,-1,i)===-1||Atomics.\n" +
  "compareExchange(n,128+t,-2,i)===-2}function M(n,t,i){let u=i*131072>>2,r=(i+1)*131072-77056,\n" +
  "a=n[48]>=8,m=i*131072+16384,d=performance.now();do{let p=Atomics.add(n,u+1,1);if(p>=n[u+0])\n" +
  "return;let l=u+16+p*16;n[l+10]=n[l+11]=m,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),m=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();z(n,l,x-d),d=x}while(m<=r&&(a||n[48]<8))}function z(n,t,i){\n" +
  "let u=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11),r=n[48];i>.25*u?n[48]=Math.min(r+1+(u>>\n" +
  "2),64):r>0&&(n[48]=r>>1)}function Y(n,t,i){return i-t>32&&(t&7)===4&&performance.now()-n>.25*\n" +
  "(t+2)}function G(n,t,i,u){for(let r=52;r>0;r--){t=t+1===54?2:t+1;let a=n[128+t];if((a===-2||\n" +
  "a===-1&&!u)&&dn(n,t,i))return t}return 0}function W(n,t){let i=performance.now()+ln;for(;performance.\n" +
  "now()<i;)if(Atomics.load(n,0)!==t)return!0;return Atomics.wait(n,0,t,mn)!==\"timed-out\"}function F(n,t,i,u){\n" +
  "let{id:r}=t;L([F,W,G,M,z,...t.hotCode??[]]);let a=64+i;if(Atomics.compareExchange(n,a,0,r)===\n" +
  "0)for(let m=53;;){let d=Atomics.load(n,0),p=G(n,m,r,i>=16);if(p!==0)M(n,t,p),m=p,Atomics.store(\n" +
  "n,128+p,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&u();else if(!W(\n" +
  "n,d)){if(Atomics.store(n,a,-1),Atomics.load(n,0)===d)return u();if(Atomics.compareExchange(\n" +
  "n,a,-1,r)!==-1)return}}}var pn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function j(n){\n" +
  "return pn.includes(n)}function R(n,{size:t,nlink:i}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "i===1)}function K(n,t,i){return R(t,i)&&i.size*(t===801189825?40:1)<=n}var bn=11,Sn=49152/24|0;function hn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var $={bigint:!0},\n" +
  "An={withFileTypes:!0,encoding:\"latin1\"};function V({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,i=t(\"node:fs\"),u=t(\"node:buffer\").Buffer.from(n),r=new Int32Array(n),a=new BigInt64Array(\n" +
  "n),m=NaN,d=0;function p(e,o){let s=o%1000000000n;a[e>>1]=o/1000000000n-(s<0n?1n:0n),r[e+2]=\n" +
  "Number(s)+(s<0n?1e9:0)}function l(e,o){a[e>>1]=o;let s=r[e],c=r[e+1];r[e]=s>>8&4095|c&-4096,\n" +
  "r[e+1]=s&255|s>>>12&1048320|c<<20}function x(e,o){r[e]=o.birthtimeNs===0n?2047:4095,r[e+4]=\n" +
  "Number(o.nlink),r[e+5]=Number(o.uid),r[e+6]=Number(o.gid),r[e+7]=Number(o.mode),a[(e>>1)+4]=\n" +
  "o.ino,a[(e>>1)+5]=o.size,a[(e>>1)+6]=o.blocks,p(e+16,o.atimeNs),p(e+20,o.birthtimeNs),p(e+\n" +
  "24,o.ctimeNs),p(e+28,o.mtimeNs),l(e+32,o.rdev),l(e+34,o.dev)}function q(e,o,s){let c=performance.\n" +
  "now(),f=0;try{for(;f<s.length&&f<192;f++){let{name:g}=s[f];if(Y(c,f,s.length)||D.test(g))break;\n" +
  "x(r[e+11]+f*144>>2,i.lstatSync(o+g,$))}}catch{}r[e+13]=f}function Z(e){let o=j(d)?256:1,s=i.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:o}),c=[];try{for(let f;c.length<=Sn&&(f=s.readSync());)\n" +
  "c.push(f)}finally{s.closeSync()}return c}function X(e,o){let s=r[e+10]+49152,c=r[e+10],f=65536;\n" +
  "for(let g of o){let{name:b}=g,T=b.length+27&-8,v=hn(g);if(c+T>s||g.constructor!==i.Dirent&&\n" +
  "D.test(b))return!1;r[c+16>>2]=T|v<<16;for(let h=0;h<b.length;h++)u[c+19+h]=b.charCodeAt(h);\n" +
  "u[c+19+b.length]=0,f|=1<<v,c+=T}return r[e+11]=c,r[e+12]=o.length,r[e+14]=f,!0}function J(e,o,s){\n" +
  "let c=s&8?i.statSync(o):i.lstatSync(o);if(!c.isDirectory())return!1;c.dev!==m&&([d,m]=[i.statfsSync(\n" +
  "o).type,c.dev]);let f=K(2*49152,d,c);if(!f&&R(d,c))return!1;let g=f?i.readdirSync(o,An):Z(\n" +
  "o);return X(e,g)?(s&2&&q(e,`${o}/`,g),!0):!1}function Q(e,o,s){return x(r[e+11]>>2,(s&8?i.\n" +
  "statSync:i.lstatSync)(o,$)),r[e+13]=1,!0}function w(e){let o=r[e+2],s=u.indexOf(0,o),c=!1;\n" +
  "try{let f=u.toString(\"utf8\",o,s);c=s-o<4096&&!f.includes(\"\\uFFFD\")&&(r[e+0]===3?J:Q)(e,f,r[e+\n" +
  "4])}catch{}c||(r[e+9]=bn)}return{run:w,id:Number(i.readlinkSync(\"/proc/thread-self\").split(\n" +
  "\"/\").pop())}}function Jn({setup:n,index:t},i){F(new Int32Array(n.memory),V(n),t,i)}return Jn})()\n";
